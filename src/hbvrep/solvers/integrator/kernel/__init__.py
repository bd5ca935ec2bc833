"""The inner loops, in the small part of Python that `integrator.compiler` turns into machine code."""
