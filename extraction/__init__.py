"""From a solved field to a notch's local state: exponents, GSIFs and energies."""
