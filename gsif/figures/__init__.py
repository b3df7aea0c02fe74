"""Figures. Each is a matplotlib `Figure` made without pyplot, so no window or global state."""
