"""A notch in a displacement map from another solver or from image correlation."""

from gsif.case.library import read_template
from gsif.case.maps.case import FieldCase

CASE = FieldCase
TEMPLATE = read_template("field")
