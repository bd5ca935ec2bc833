"""Measured orders of convergence."""

from hbvrep.solvers.diffusion.convergence import convergence

compute = convergence
