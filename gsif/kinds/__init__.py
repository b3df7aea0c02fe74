"""Each file is one `specimen.kind`, with its model `CASE` and its example `TEMPLATE`."""
