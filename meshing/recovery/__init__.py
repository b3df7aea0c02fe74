"""Recover the lines and arcs that a user's mesh was made from, so as to mesh them again."""
