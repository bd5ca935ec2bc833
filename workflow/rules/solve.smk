rule solve:
    """Solve a run of config/papers/{paper}/runs.yaml, or gather the parts of a sweep."""
    input:
        model=result("{paper}/settings/models/{run}.yaml"),
        settings=result("{paper}/settings/runs/{run}.yaml"),
        parts=planned("runs", "run", "parts"),
        code=planned("runs", "run", "code"),
    output:
        result("{paper}/runs/{run,[A-Za-z0-9_-]+}.nc"),
    log:
        result("logs/{paper}/solve-{run}.log"),
    wildcard_constraints:
        paper=papers_with("runs"),
    conda:
        ENVIRONMENT
    shell:
        job("solve {input.model} {input.settings} {input.parts} --out {output}")


rule solve_part:
    """Solve a share of a sweep's points."""
    input:
        model=result("{paper}/settings/models/{run}.yaml"),
        settings=result("{paper}/settings/runs/{run}.yaml"),
        code=planned("runs", "run", "code"),
    output:
        result("{paper}/runs/parts/{run,[A-Za-z0-9_-]+}.{part,[0-9]+}.nc"),
    log:
        result("logs/{paper}/solve-{run}.{part}.log"),
    wildcard_constraints:
        paper=papers_with("runs"),
    conda:
        ENVIRONMENT
    shell:
        job("solve {input.model} {input.settings} --part {wildcards.part} --out {output}")
