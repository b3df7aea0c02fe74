"""Turn what a user writes into checked values in mm, N, MPa and degrees."""
