"""From an outline to a graded mesh. The only layer that knows gmsh and meshio."""
