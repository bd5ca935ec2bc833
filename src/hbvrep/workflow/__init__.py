"""What the Snakefile imports: the config as files that rules can name. It loads no numerical library."""
