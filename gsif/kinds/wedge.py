"""The exponents of a corner at which any sectors of material meet."""

from gsif.case.families.wedge import WedgeCase
from gsif.kinds._common import UNITS_TEMPLATE

CASE = WedgeCase
TEMPLATE = f"""{UNITS_TEMPLATE}
[specimen]
kind = "wedge"              # a corner's exponents alone, with no load
faces = ["free", "free"]    # the first and the last: "free", "fixed" or "sliding"
# closed = true             # in place of faces, for a junction inside a body
# start = 0                 # the first face's angle from +x; it matters only for orthotropy

[[sector]]                  # sectors run anticlockwise from the first face
angle = 90
material = {{ E = "70 GPa", nu = 0.33 }}

[[sector]]
angle = 180
material = {{ E = "3 GPa", nu = 0.35 }}
# Orthotropic, with axis 1 at `axis` degrees from +x. Plane strain also needs E3, nu13 and nu23.
# material = {{ E1 = "140 GPa", E2 = "9 GPa", G12 = "4.6 GPa", nu12 = 0.3, axis = 45 }}

[analysis]
plane = "strain"            # or "stress"
terms = 6
"""
