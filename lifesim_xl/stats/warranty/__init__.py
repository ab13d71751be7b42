"""Returns from the field: the fleet, the forecast and its limits, and lots that are out of line."""
