"""One kind of specimen a file, named as `specimen.kind`, with its `CASE` and its `TEMPLATE`."""
