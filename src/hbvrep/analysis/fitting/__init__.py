"""Fitting a model to data. docs/methods/fitting.md describes it."""
