"""What is tested: materials, shapes, loads and published test data, in mm, N, MPa and degrees."""
