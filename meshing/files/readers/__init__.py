"""One reader for each format, named by its suffix. gmsh and meshio read the other formats."""
