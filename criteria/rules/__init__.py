"""One criterion a file: its name is the file's, and its docstring opens with its rule.

A file has `predict(state, material)`, and declares in `NEEDS` what that reads from the state.
"""
