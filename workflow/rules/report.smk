rule manifest:
    input:
        inputs("manifest"),
    output:
        RESULTS + "/manifest.json",
    log:
        RESULTS + "/logs/manifest.log",
    localrule: True
    conda:
        "../../environment.yml"
    shell:
        COMMAND


rule report:
    input:
        inputs("report"),
    output:
        RESULTS + "/report/index.html",
    log:
        RESULTS + "/logs/report.log",
    conda:
        "../../environment.yml"
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        COMMAND
