"""One study a file, with a function `study` that recomputes a paper's results from geometry."""
