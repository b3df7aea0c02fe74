"""Read users' meshes and CAD files, one module a format."""
