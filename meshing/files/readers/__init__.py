"""One format a file, named as its suffix, with a function `read`. gmsh and meshio read the rest."""
