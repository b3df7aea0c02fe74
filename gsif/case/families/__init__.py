"""The base class of the cases that each analysis takes: plane, solid and wedge."""
