import math

import numpy as np
import pytest

from criteria import closed_forms


@pytest.mark.parametrize("radius", [0.01, 0.5, 4.0])
def test_the_u_notch_solves_equation_15_as_printed(radius):
    """Carpinteri, Cornetti and Sapora give its constants to three or four digits."""
    ratio = closed_forms.coupled(radius).toughness_ratio
    share = 1.3955 * radius / (4 * ratio**2 - math.pi * radius)
    bracket = 1 - share * math.log(2.866 * ratio**2 / radius - 1.25)
    # The bracket is a small difference at a large radius, which magnifies the rounding.
    assert ratio == pytest.approx(0.947 / math.sqrt(bracket), rel=1e-3 * (1 + radius))


def test_the_limits_of_a_sharp_u_notch():
    assert closed_forms.averaged(1e-9).toughness_ratio == pytest.approx(1)
    assert closed_forms.coupled(1e-7).toughness_ratio == pytest.approx(4.5**0.5 / 2.24, rel=1e-4)


def test_a_slender_ellipse_is_a_u_notch():
    ellipse, notch = closed_forms.coupled(2.0, 1e-3), closed_forms.coupled(2.0)
    assert ellipse.toughness_ratio == pytest.approx(notch.toughness_ratio, rel=1e-3)


@pytest.mark.parametrize("ratio", [0.1, 0.5, 1.0, 2.0])
def test_the_resultant_starts_at_inglis_peak(ratio):
    force = closed_forms.inglis_resultant(np.array([0, 1e-6]), ratio)
    assert force == pytest.approx([0, 1e-6 * (1 + 2 / ratio)], abs=1e-10)


def test_the_resultant_at_a_circle_is_kirschs():
    x = np.array([1.5, 3.0, 10.0])
    kirsch = x - 1 / (2 * x) - 1 / (2 * x**3)
    assert closed_forms.inglis_resultant(x - 1, 1.0) == pytest.approx(kirsch)
