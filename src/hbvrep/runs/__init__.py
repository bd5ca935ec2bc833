"""Kinds of run, sweeps, and the result files."""
