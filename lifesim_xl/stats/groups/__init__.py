"""Groups of real units side by side: whether they differ, and by how much."""
