rule claims:
    """Judge one paper's claims."""
    input:
        unpack(inputs("claims/{paper}")),
    output:
        result("{paper}/claims.json"),
    log:
        result("logs/{paper}/claims.log"),
    # These are the longest jobs, so they and their runs start first.
    priority: 1
    conda:
        "../../environment.yml"
    shell:
        COMMAND


rule all_claims:
    input:
        unpack(inputs("all_claims")),
    output:
        result("claims.json"),
        report(result("claims.csv"), caption="../report/claims.rst", category="Verdicts"),
    log:
        result("logs/claims.log"),
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        COMMAND
