"""What a result works out on first use costs nothing until then, and is the same anywhere."""

import pickle

import pytest

import gsif
from extraction.sharp import least_squares as least_squares_check
from extraction.sharp.series_fit import fit_series


def test_the_least_squares_fit_is_made_once_and_only_if_it_is_read(bar, monkeypatch):
    fits = []

    def counted(*arguments):
        fits.append(arguments)
        return fit_series(*arguments)

    monkeypatch.setattr(least_squares_check, "fit_series", counted)
    case = gsif.make_case(**bar).replace({"notch.depth": 3.1234})
    notch = gsif.analyse(case).notches[0]
    assert not fits
    assert notch.A1_least_squares == pytest.approx(notch.A1, rel=1e-4)
    assert notch.alpha1_recovered == pytest.approx(notch.alpha1, rel=1e-2)
    assert len(fits) == 1


@pytest.mark.parametrize("radius", [0, 0.5])
def test_a_result_that_was_never_read_can_be_sent_to_another_process(bar, radius):
    case = gsif.make_case(**bar, analysis={"criteria": [], "tolerance": 1e-4})
    result = gsif.analyse(case.replace({"notch.radius": radius}))
    sent = pickle.loads(pickle.dumps(result)).to_dict()
    assert sent == result.to_dict()
    assert sent["notches"][0]["apparent_intensity" if radius else "A1_least_squares"] > 0
