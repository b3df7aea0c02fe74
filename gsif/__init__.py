"""At what load, and in which direction, a notched brittle part breaks."""
