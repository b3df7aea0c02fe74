"""One command a file, as a function of the file's name.

Every file loads for `gsif --help`, so each imports the library inside its function.
"""
