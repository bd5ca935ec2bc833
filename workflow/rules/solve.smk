rule solve:
    """Solve a run, or gather the parts of a sweep."""
    input:
        unpack(inputs("solve/{paper}/{run}")),
    output:
        result("{paper}/runs/{run,[A-Za-z0-9_-]+}.nc"),
    log:
        result("logs/{paper}/solve-{run}.log"),
    conda:
        "../../environment.yml"
    shell:
        COMMAND


use rule solve as solve_part with:
    input:
        unpack(inputs("solve/{paper}/{run}.{part}")),
    output:
        result("{paper}/runs/parts/{run,[A-Za-z0-9_-]+}.{part,[0-9]+}.nc"),
    log:
        result("logs/{paper}/solve-{run}.{part}.log"),
