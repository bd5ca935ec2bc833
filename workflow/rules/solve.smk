rule solve:
    """Solve a run, or gather the parts of a sweep."""
    input:
        inputs("solve/{paper}/{run}"),
    output:
        RESULTS + "/{paper}/runs/{run,[A-Za-z0-9_-]+}.nc",
    log:
        RESULTS + "/logs/{paper}/solve-{run}.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=20,
    shell:
        COMMAND


use rule solve as solve_part with:
    input:
        inputs("solve/{paper}/{run}.{part}"),
    output:
        RESULTS + "/{paper}/runs/parts/{run,[A-Za-z0-9_-]+}.{part,[0-9]+}.nc",
    log:
        RESULTS + "/logs/{paper}/solve-{run}.{part}.log",
    resources:
        mem_mb=1000,
        runtime=120,
