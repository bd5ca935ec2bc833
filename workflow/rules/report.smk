# Rules that read every result have a message, since Snakemake would list all their inputs.
rule manifest:
    input:
        unpack(inputs("manifest")),
    output:
        result("manifest.json"),
    log:
        result("logs/manifest.log"),
    localrule: True
    conda:
        "../../environment.yml"
    message:
        "Writing {output}, log: {log}"
    shell:
        COMMAND


rule report:
    input:
        unpack(inputs("report")),
    output:
        result("report/index.html"),
    log:
        result("logs/report.log"),
    conda:
        "../../environment.yml"
    message:
        "Writing {output}, log: {log}"
    shell:
        COMMAND
