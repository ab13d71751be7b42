"""What the study adds for the lives that bend on Weibull paper: a threshold, two populations, a weak share."""
