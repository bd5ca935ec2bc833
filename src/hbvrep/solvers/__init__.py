"""Solvers for ODEs, optimal control and reaction-diffusion."""
