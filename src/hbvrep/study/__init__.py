"""A paper's config, its runs and the result files."""
