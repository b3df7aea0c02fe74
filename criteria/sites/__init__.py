"""The sorts of place that can fail. Each offers candidate cracks to `assess`."""
