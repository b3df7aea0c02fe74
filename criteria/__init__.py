"""From a loaded place and a material to a failure load."""
