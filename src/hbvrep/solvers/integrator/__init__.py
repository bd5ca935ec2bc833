"""The error-controlled integrator. docs/methods/ode.md describes it.

`lowering` turns a model's expressions into a `graph`, which `system` writes out as tapes. The `kernel` steps
any such tapes, so it is compiled once for all models. `drive` takes over wherever the solution is not smooth.
"""
