"""One module per kind of run: a `Run` with its keys and docs, and `compute(model, **settings)`.

Every call of Snakemake imports these, so numerical libraries are imported inside `compute`.
"""
