"""Read tables as people save them, and write them for spreadsheets, papers and notebooks."""
