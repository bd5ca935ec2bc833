"""R0, equilibria, stability and sensitivity, derived from a model's equations."""
