"""Theorems about a model: `search` looks for proofs and counterexamples, and `checker` verifies them."""
