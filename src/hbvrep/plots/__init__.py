"""Figures and tables, drawn from labelled arrays."""
