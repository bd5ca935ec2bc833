# Rules that read every result have a message, since Snakemake would list all their inputs.
rule write_article:
    """Typeset one paper's replication."""
    input:
        paper=result("{paper}/settings/paper.yaml"),
        results=lambda wildcards: PLAN.papers[wildcards.paper].results,
        code=PLAN.job_sources("article", "hbvrep.report.article"),
    output:
        result("{paper}/replication.pdf"),
    log:
        result("logs/{paper}/article.log"),
    conda:
        ENVIRONMENT
    params:
        hbvrep=HBVREP,
    message:
        "Writing {output}, log: {log}"
    shell:
        "{params.hbvrep} article {input.paper} --out {output} >{log} 2>&1"


rule manifest:
    input:
        [paper.targets for paper in PLAN.papers.values()],
        verdicts=[result("claims.json"), result("claims.csv")],
        settings=result("settings/manifest.yaml"),
        code=PLAN.job_sources("manifest", "hbvrep.workflow.manifest"),
    output:
        result("manifest.json"),
    log:
        result("logs/manifest.log"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        hbvrep=HBVREP,
    message:
        "Writing {output}, log: {log}"
    shell:
        "{params.hbvrep} manifest {input.settings} {input.verdicts} --out {output} >{log} 2>&1"


rule report:
    """Build the site. The manifest's checksums stand for every result that it shows."""
    input:
        manifest=result("manifest.json"),
        papers=expand(result("{paper}/settings/paper.yaml"), paper=PLAN.papers),
        code=PLAN.job_sources("report", "hbvrep.report.site"),
    output:
        site=directory(result("report")),
        front=result("report/index.html"),
    log:
        result("logs/report.log"),
    conda:
        ENVIRONMENT
    params:
        hbvrep=HBVREP,
    shell:
        "{params.hbvrep} report {input.papers} --out {output.site} >{log} 2>&1"
