"""Kinds of check, and the verdicts that they give."""
