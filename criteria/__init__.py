"""Pure functions from a local state and a material to a failure load."""
