"""Read users' meshes and CAD files."""
