"""Reaction-diffusion on a line or a rectangle with zero-flux walls, and the analysis of its schemes."""
