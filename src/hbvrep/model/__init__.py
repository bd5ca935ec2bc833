"""Expressions, the immutable model, and the model file."""
