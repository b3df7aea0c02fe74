"""Follow a deck's steps, to find the data lines that are in force at the end of one."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from meshing.files.abaqus.cards import Card
from meshing.files.abaqus.keywords import LOADING, NON_LOADING
from specimens.base.errors import InputError


@dataclass(eq=False)
class Stage:
    """The cards of a step that lasts `period` and ends at `time`, or those outside all steps."""

    cards: list[Card] = field(default_factory=list)
    name: str = ""
    period: float = 1.0
    time: float = 0.0

    @property
    def is_perturbation(self) -> bool:
        return any("PERTURBATION" in card.options for card in self.cards[:1])


@dataclass(frozen=True, eq=False)
class History:
    """The `stages` that lead to one state, of which the first holds the model's own cards."""

    stages: list[Stage]
    amplitudes: dict[str, Card]

    def in_force(self, keyword: str) -> Iterator[tuple[int, Card, float]]:
        """Yield the cards since the last OP=NEW, each with its stage and its final amplitude."""
        found: list[tuple[int, Card]] = []
        for index, stage in enumerate(self.stages):
            cards = [card for card in stage.cards if card.keyword == keyword]
            if cards and cards[0].choice("OP", "MOD", "NEW") == "NEW":
                found = []
            found += [(index, card) for card in cards]
        for index, card in found:
            card.check_options()
            yield index, card, self._amplitude(card, self.stages[index])

    def names(self, keyword: str) -> list[str]:
        """List the sets and surfaces that the cards name, after which places can be named."""
        cards = (card for _, card, _ in self.in_force(keyword))
        words = (row[0].replace('"', "").strip().upper() for card in cards for row in card.rows())
        return [word for word in dict.fromkeys(words) if not word.isdigit()]

    def _amplitude(self, card: Card, stage: Stage) -> float:
        if "AMPLITUDE" not in card.options:
            return 1.0
        if (curve := self.amplitudes.get(card.name("AMPLITUDE"))) is None:
            raise card.fault(f"uses the amplitude {card.name('AMPLITUDE')}, which is not defined.")
        curve.check_options()
        curve.choice("VALUE", "RELATIVE")
        is_smooth = curve.choice("DEFINITION", "TABULAR", "SMOOTHSTEP") == "SMOOTHSTEP"
        is_total = curve.choice("TIME", "STEPTIME", "TOTALTIME") == "TOTALTIME"
        pairs = curve.floats([word for row in curve.rows() for word in row])
        if len(pairs) % 2 or not len(pairs) or (np.diff(pairs[::2]) < 0).any():
            raise curve.fault("needs pairs of a time and a value, in the order of time.")
        time, times = self.stages[-1].time if is_total else stage.period, pairs[::2]
        if math.isnan(time):
            raise card.fault("has an amplitude, in a step whose time is not a plain number.")
        if is_smooth and times[0] < time < times[-1] and time not in times:
            raise curve.fault("is a smooth step that the load step ends part of the way through.")
        return float(np.interp(time, times, pairs[1::2]))


def read_histories(cards: list[Card]) -> list[History]:
    """Return a history for each step that loads the body, or else one of the model's own cards."""
    amplitudes = {c.options.get("NAME", "").upper(): c for c in cards if c.keyword == "AMPLITUDE"}
    model, steps = Stage(), []
    inside = model
    for card in cards:
        if card.keyword == "STEP":
            inside = Stage(name=card.options.get("NAME") or f"at {card.where}")
            steps.append(inside)
        inside.cards.append(card)
        if card.keyword == "ENDSTEP":
            inside = model
    general, found = [model], []
    for step in steps:
        if any(card.keyword in NON_LOADING for card in step.cards):
            continue
        for card in (card for card in step.cards if card.keyword in LOADING):
            with suppress(InputError):  # only an amplitude needs it, and refuses NaN
                step.period = math.nan
                step.period = card.numbers(0, 1, 1)[0] or 1.0
        step.time = general[-1].time + step.period
        if step.is_perturbation:
            # Its loads act alone and only in this step. The earlier steps' supports remain.
            supports = [Stage([c for c in s.cards if c.keyword == "BOUNDARY"]) for s in general]
            found.append(History([*supports, step], amplitudes))
        else:
            general = [*general, step]
            found.append(History(general, amplitudes))
    return found or [History([model], amplitudes)]
