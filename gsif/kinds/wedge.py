"""The exponents of a corner at which any sectors of material meet."""

from gsif.case.families.wedge import WedgeCase
from gsif.case.library import read_template

CASE = WedgeCase
TEMPLATE = read_template("wedge")
