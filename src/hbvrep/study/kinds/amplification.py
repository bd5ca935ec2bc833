"""Von Neumann amplification factors."""

from hbvrep.solvers.diffusion.amplification import amplification

compute = amplification
