"""The answer: where the part breaks, at what load, and how sure that is."""

from collections.abc import Sequence
from dataclasses import dataclass

from gsif.results.fields import unlisted
from specimens.base.arrays import Point, format_point

_DISAGREE = 0.75  # A criterion that gives less than this share of the verdict's load is mentioned.
_WHERE = {
    "plain": "away from any notch",
    "root": "at a root that no criterion answers for,",
    "point-load": "beside a point load",
    "load-end": "where a load ends",
    "clamp": "beside a clamp",
    "notch": "beside a notch",
    "corner": "where two materials meet",
    "unanswered": "beside a corner that no criterion answers for,",
    "interface": "on an interface",
    "whole-interface": "across a whole interface",
    "ligament": "across a whole ligament",
    "process-zone": "at a notch whose process zone fills much of the ligament,",
}


@dataclass(frozen=True, kw_only=True)
class BodyTension:
    """The place that reaches its strength first, of those that no notch's criterion speaks for.

    Attributes:
        point: Where it is, in mm.
        stress: The greatest principal stress there at the applied load, in MPa. On an interface it
            is the equivalent traction, and across a section it is the mean.
        angle: The direction of a crack there, in degrees from +x.
        twist: In a round body, the turn of that crack's plane out of a ring's, in degrees.
        kind: The sort of place, such as "plain", "clamp", "interface" or "ligament".
        load_factor: The multiple of the growing loads that takes it to the strength.
        load: That multiple of the force, in N.
        temperature: The change of temperature that breaks it by itself, in K.
        torque: That multiple of the torque, in N mm.
        moment: That multiple of the moment, in N mm.

    >>> gsif.analyse("examples/pmma_bar.toml").body.load_factor > 1
    True
    """

    point: Point
    stress: float
    angle: float
    twist: float | None = None
    load_factor: float | None = None
    load: float | None = None
    temperature: float | None = None
    torque: float | None = None
    moment: float | None = None
    kind: str = "plain"
    #: The point, rounded for a reader.
    shown: Point = unlisted()

    @property
    def where(self) -> str:
        """The place in words."""
        return f"{_WHERE[self.kind]} at {format_point(self.shown or self.point)} mm"


@dataclass(frozen=True, kw_only=True)
class Reaction:
    """What one `[[boundary]]` table exerts on the body, over its whole thickness.

    Attributes:
        force: In N. On a round body, it is a total round the circle.
        moment: About the origin, in N mm.
        torque: On a round body, about +y, in N mm.

    >>> len(gsif.analyse("examples/bracket.toml").reactions[0].force)
    2
    """

    force: Point
    moment: float
    torque: float | None = None


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Where the part breaks first, and at what load.

    Attributes:
        place: `notches.N`, `corners.N` or `body`, counted from 0.
        point: Where the crack starts, in mm.
        criterion: The criterion that gave the load. For the `body` it is "strength".
        load_factor: The multiple of the growing loads that breaks the part. It is 0 if the constant
            loads have broken it already.
        load: That multiple of the force, in N.
        temperature: The change of temperature that breaks the part by itself, in K.
        torque: That multiple of the torque, in N mm.
        moment: That multiple of the moment, in N mm.
        angle: The crack's direction from the notch's bisector, in degrees.
        direction: The crack's direction from +x, in degrees.
        twist: The turn of the crack's plane about that direction, in degrees.
        low: One in twenty comparable published tests broke below this load factor.
        high: One in twenty broke above this one.
        no_range: Why no published tests compare, if none do.
        unassessed: The places near to breaking at which no criterion answers.
        is_bounded: Whether the load allows for all of those. If not, the part may break sooner.

    >>> verdict = gsif.analyse("examples/pmma_bar.toml").verdict
    >>> verdict.criterion, round(verdict.load)
    ('ffm', 396)
    """

    place: str
    point: Sequence[float]
    criterion: str
    load_factor: float
    load: float | None = None
    temperature: float | None = None
    torque: float | None = None
    moment: float | None = None
    angle: float | None = None
    direction: float | None = None
    twist: float | None = None
    low: float | None = None
    high: float | None = None
    no_range: str | None = None
    unassessed: Sequence[str] | None = None
    is_bounded: bool = True
    #: The place in words.
    where: str = unlisted("")
    #: The way that the crack runs in words, where the bisector is no guide to it.
    way: str = unlisted("")
    #: The criterion with the least load factor there, and that factor.
    lowest: tuple[str, float] | None = unlisted()

    def sentences(self, has_applied_load: bool = True) -> list[str]:
        """Return what a reader needs first, in plain sentences.

        Args:
            has_applied_load: Whether to compare the load with the applied one.

        >>> gsif.analyse("examples/pmma_bar.toml").verdict.sentences()[0][:22]
        'It breaks at the notch'
        """
        by = "at the strength" if self.place == "body" else f"by {self.criterion}"
        found = [
            f"It breaks {self.where}, under {self._amount(self.load_factor)} ({by}){self._crack}."
        ]
        if not self.load_factor and self.temperature is None:
            found = ["The constant loads alone have already broken it."]
            found.append(f"It breaks {self.where} ({by}).")
        elif not self.load_factor:
            found.insert(0, "The change of temperature alone has already broken it.")
        elif has_applied_load or self.temperature is not None:
            found.append(self._outcome)
        found.append(self._range)
        if self.unassessed and self.is_bounded:
            places = "; ".join(self.unassessed)
            found.append(f"That allows for the stress beside what has no criterion: {places}.")
        elif self.unassessed:
            found.append(
                f"It may break sooner at what has no answer: {'; '.join(self.unassessed)}."
            )
        return found

    @property
    def _outcome(self) -> str:
        outcome = f"it holds, and leaves a margin of {100 * (self.load_factor - 1):,.0f} %"
        if self.load_factor < 1:
            outcome = "it does not hold"
        elif not self.is_bounded:
            outcome = "that place bears the load, but it is not known whether the whole part does"
        if self.torque or self.moment:
            return f"That is {rounded(self.load_factor)} times the applied loads, so {outcome}."
        if self.load is None:
            return f"So {outcome}."
        applied = rounded(self.load / self.load_factor, 5)
        return f"That is {rounded(self.load_factor)} times the applied {applied} N, so {outcome}."

    @property
    def _range(self) -> str:
        if self.low is None or self.high is None:
            found = f"There is no range from published tests, as {self.no_range}"
            if self.lowest and self.lowest[1] < _DISAGREE * self.load_factor:
                name, share = self.lowest[0], 100 * self.lowest[1] / self.load_factor
                found += f", and {name} gives only {share:.0f} % of this load"
            return f"{found}."
        low, high = self._amount(self.low).split()[0], self._amount(self.high)
        if self.torque or self.moment:
            low, high = rounded(self.low), f"{rounded(self.high)} times the applied loads"
        return f"Nine in ten comparable published tests put it between {low} and {high}."

    @property
    def _crack(self) -> str:
        twist = round(self.twist or 0)
        if abs(twist) == 90:
            return ", by a split along the axis"
        if twist and self.place == "body":
            return f", with a crack that spirals at {twist}° to a ring"
        if twist:
            return f", with a crack that kinks by {round(self.angle or 0)}° and twists by {twist}°"
        if self.direction is None:
            return ""
        turn = ""
        if self.place != "body" and self.angle is not None:
            turn = (
                f"{self.angle:+.0f}° off the bisector, " if round(self.angle) else "straight on, "
            )
            turn = f"{self.way}, " if self.way else turn
        return f", and the crack runs {turn}at {round(self.direction)}° from +x"

    def _amount(self, factor: float) -> str:
        if self.temperature is not None:
            share = factor / self.load_factor if self.load_factor else 1.0
            return f"{rounded(share * self.temperature)} K of change in temperature"
        if self.torque or self.moment:
            words = {"{} N": self.load, "a torque of {} N mm": self.torque}
            words["a moment of {} N mm"] = self.moment
            *others, last = (text.format(rounded(size)) for text, size in words.items() if size)
            return f"{', '.join(others)} and {last}" if others else last
        if self.load is None or not self.load_factor:
            return f"{rounded(factor)} times the applied load"
        return f"{rounded(self.load * factor / self.load_factor)} N"


def rounded(number: float, digits: int = 3) -> str:
    """Write a number briefly. Three digits are more than any criterion is good for."""
    return f"{float(f'{number:.{digits}g}'):,.12g}"
