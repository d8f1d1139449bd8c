"""Flashes at a given vapor fraction: bubble and dew points, and the states between them."""
