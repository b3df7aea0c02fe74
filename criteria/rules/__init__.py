"""One criterion a file: its name is the file's, and its docstring opens with its rule."""
