"""The HTML site, provenance, and the comparison of two replications."""
