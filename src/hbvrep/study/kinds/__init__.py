"""One module per kind of run. Each has `compute(model, **settings)`, which returns a dataset."""
