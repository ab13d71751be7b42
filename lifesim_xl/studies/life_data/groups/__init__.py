"""Groups in life data, such as suppliers or designs: each one's fit, and whether they differ."""
