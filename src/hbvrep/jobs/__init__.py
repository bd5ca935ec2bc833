"""The plan that Snakemake follows, and the entry point of each job."""
