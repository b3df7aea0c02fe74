"""Plane elasticity with hierarchical elements on scikit-fem. It knows nothing of fracture."""
