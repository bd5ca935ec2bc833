"""A project's folder: every paper with its runs, figures and claims, read and checked as a whole."""
