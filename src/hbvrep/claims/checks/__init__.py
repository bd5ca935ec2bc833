"""One module per kind of check. Each has `check(spec, trial)`, which returns the parts that it judged."""
