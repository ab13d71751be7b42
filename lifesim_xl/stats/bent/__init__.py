"""Fits and limits for the lives that bend on Weibull paper, whose likelihoods have false peaks and open ridges."""
