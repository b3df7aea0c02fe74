"""From what a user writes to checked values in mm, N, MPa and degrees."""
