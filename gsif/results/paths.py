"""The path of one value in a result, such as `notches.1.criteria.ffm.load`, and its quantity.

Paths head the columns of every table of results. Only this module takes them apart. A new sort of
place, or a new quantity, is an entry in one of its tables.
"""

from dataclasses import dataclass
from functools import cache, cached_property

from gsif.io import units

#: A GSIF's power of the length depends on the notch, so only its internal unit is known here.
GSIF = units.Dimension("a GSIF", "MPa mm^(1−α)", "20")
#: The lists of places that the criteria assess, with the word for one of each.
SITES = {"notches": "notch", "corners": "corner"}
#: The place of a verdict where the plain part breaks before any notch.
BODY = "body"

# The first part of each path that has a place. Any other path is plain: it is the first notch's.
_PLACES = {*SITES, BODY, "verdict", "governing", "reactions", "first_to_fail"}
# The groups whose next part is the name of a criterion.
_BY_CRITERION = {"criteria", "declined", "declined_codes", "first_to_fail"}
# The ends of a name that mark an error bound or a check of a quantity.
_CHECKS = ("error", "least_squares", "recovered")

# Each name is a quantity in any group, or `group.quantity`.
_DIMENSIONS = {
    units.FORCE: "load reactions.force",
    units.STRESS: "stress peak_stress T sed.value sed.series_value",
    units.LENGTH: "length phase_length radius mouth_opening tip point peak_point",
    units.ANGLE: "angle peak_angle phase_angle opening direction",
    units.TEMPERATURE: "temperature",
    units.ENERGY_PER_AREA: "G",
    units.TOUGHNESS: "K_I K_II K_III",
    GSIF: "A1 A2 A3 apparent_intensity apparent_toughness coefficient coefficient_imag",
}
_LOAD_POWERS = {
    1: "A1 A2 A3 K_I K_II K_III T stress peak_stress apparent_intensity mouth_opening "
    "coefficient coefficient_imag terms.error polynomials.coefficients polynomials.misfit "
    "constant_stress.normal constant_stress.shear "
    "reactions.force reactions.moment reactions.torque",
    2: "sed.value sed.series_value energy_densities.value G",
    -1: "load_factor one_side_load_factor verdict.low verdict.high",
}


@dataclass(frozen=True)
class ResultPath:
    """A path in its parts. `parse_path` makes one.

    Attributes:
        text: The whole path, such as "notches.1.criteria.ffm.load".
        place: Such as "notches.1", "verdict" or "body". It is empty for a plain path.
        local: The path within its place, such as "criteria.ffm.load".
        group: What holds the quantity, such as "criteria", "terms" or "verdict", if anything does.
        criterion: The criterion that it belongs to, if any.
        quantity: Its last name, such as "load". A coordinate's is that of its point.
        check: "error" for `A1_error`, whose quantity is "A1". It is empty for the quantity itself.
    """

    text: str
    place: str
    local: str
    group: str
    criterion: str | None
    quantity: str
    check: str

    @property
    def kind(self) -> str:
        """The place without its index, such as "notches"."""
        return self.place.partition(".")[0]

    @cached_property
    def name(self) -> str:
        """The quantity with its group, such as "sed.value"."""
        return f"{self.group}.{self.quantity}" if self.group else self.quantity

    @property
    def plain(self) -> str:
        """The path as a body with only one notch has it."""
        return self.local if self.place == "notches.0" else self.text

    @cached_property
    def dimension(self) -> units.Dimension | None:
        """Its dimension, or None for a pure number."""
        return next((key for key, names in _DIMENSIONS.items() if self._is_in(names)), None)

    @cached_property
    def load_power(self) -> int:
        """The power of the applied load to which the quantity is proportional."""
        return next((key for key, names in _LOAD_POWERS.items() if self._is_in(names)), 0)

    @property
    def label(self) -> str:
        """The path with its unit, as a heading."""
        return f"{self.text} [{self.dimension.symbol}]" if self.dimension else self.text

    @property
    def is_failure_load(self) -> bool:
        """Whether it is the load or the load factor of a criterion or of the verdict."""
        is_load = self.quantity in ("load", "load_factor") and not self.check
        return is_load and self.group in ("criteria", "verdict")

    @property
    def needs_every_criterion(self) -> bool:
        """Whether leaving any criterion out of the analysis could change or remove it."""
        return self.kind in ("verdict", "governing", BODY) or self.group == "closed_form"

    @property
    def bound(self) -> str:
        """The path that its error bound has, if it has one."""
        return self.sibling("error") if self.name == "terms.coefficient" else f"{self.text}_error"

    def sibling(self, quantity: str) -> str:
        """Return the path of another quantity in the same group."""
        return path_at(self.text.rpartition(".")[0], quantity)

    def _is_in(self, names: str) -> bool:
        return not {self.name, self.quantity}.isdisjoint(names.split())


@cache
def parse_path(text: str) -> ResultPath:
    """Take a path apart. Any text is accepted, whether or not a result has such a path."""
    parts = text.split(".")
    start = 0
    if parts[0] in _PLACES:
        start = 2 if parts[1:] and parts[1].isdecimal() else 1
    names = [part for part in parts if not part.isdecimal() and part not in SITES] or [""]
    group = names.pop(0) if names[1:] else ""
    criterion = names.pop(0) if group in _BY_CRITERION else None
    last = names[-1] if names else ""
    check = next((end for end in _CHECKS if last.endswith(f"_{end}")), "")
    place, local = ".".join(parts[:start]), ".".join(parts[start:])
    quantity = last.removesuffix(f"_{check}")
    return ResultPath(text, place, local, group, criterion, quantity, check)


def path_at(place: str, local: str) -> str:
    """Return the path of `local` at a place, which is empty for a plain path."""
    return f"{place}.{local}" if place else local
