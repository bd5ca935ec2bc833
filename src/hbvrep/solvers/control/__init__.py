"""Optimal control: the forward-backward sweep, direct collocation, and printed procedures."""
