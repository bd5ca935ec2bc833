# Rules that read every result have a message, since Snakemake would list all their inputs.
rule write_article:
    """Typeset one paper's replication."""
    input:
        paper=result("{paper}/settings/paper.yaml"),
        results=lambda wildcards: PLAN.papers[wildcards.paper].results,
        code=PLAN.job_sources("article", "report.article"),
    output:
        result("{paper}/replication.pdf"),
    log:
        result("logs/{paper}/article.log"),
    conda:
        ENVIRONMENT
    message:
        "Writing {output}, log: {log}"
    shell:
        job("article {input.paper} --out {output}")


rule manifest:
    input:
        PLAN.targets,
        verdicts=[result("claims.json"), result("claims.csv")],
        settings=result("settings/manifest.yaml"),
        code=PLAN.job_sources("manifest", "report.manifest"),
    output:
        result("manifest.json"),
    log:
        result("logs/manifest.log"),
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Writing {output}, log: {log}"
    shell:
        job("manifest {input.settings} {input.verdicts} --out {output}")


rule report:
    """Build the site. The manifest's checksums stand for every result that it shows."""
    input:
        manifest=result("manifest.json"),
        papers=expand(result("{paper}/settings/paper.yaml"), paper=PLAN.papers),
        code=PLAN.job_sources("report", "report.site"),
    output:
        site=directory(result("report")),
        front=result("report/index.html"),
    log:
        result("logs/report.log"),
    conda:
        ENVIRONMENT
    shell:
        job("report {input.papers} --out {output.site}")
