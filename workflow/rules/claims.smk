rule claims:
    """Judge one paper's claims."""
    input:
        inputs("claims/{paper}"),
    output:
        RESULTS + "/{paper}/claims.json",
    log:
        RESULTS + "/logs/{paper}/claims.log",
    # These are the longest jobs, so they and their runs start first.
    priority: 1
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=60,
    shell:
        COMMAND


rule all_claims:
    input:
        inputs("all_claims"),
    output:
        RESULTS + "/claims.json",
        report(RESULTS + "/claims.csv", caption="../report/claims.rst", category="Verdicts"),
    log:
        RESULTS + "/logs/claims.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        COMMAND
