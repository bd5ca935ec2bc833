from hbvrep.claims.config import RESULTS


rule judge_batch:
    """Carry out the checks of those claims in config/papers/{paper}/claims.yaml that share their solves."""
    input:
        settings=result("{paper}/settings/claims/{batch}.yaml"),
        runs=planned("batches", "batch", "runs"),
        code=planned("batches", "batch", "code"),
    output:
        result("{paper}/evidence/{batch}.json"),
    log:
        result("logs/{paper}/judge-{batch}.log"),
    wildcard_constraints:
        paper=papers_with("batches"),
    # These are the longest jobs, so they and their runs start first.
    priority: 1
    conda:
        ENVIRONMENT
    shell:
        job("judge {input.settings} --out {output}")


rule claims:
    """Join one paper's evidence to the wording of its claims."""
    input:
        settings=result("{paper}/settings/claims.yaml"),
        evidence=evidence,
        code=PLAN.job_sources("claims/paper", "claims.paper"),
    output:
        [result(f"{{paper}}/{name}") for name in RESULTS],
    log:
        result("logs/{paper}/claims.log"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        job("claims {input.settings} {input.evidence}")


rule all_claims:
    input:
        papers=expand(result("{paper}/claims.json"), paper=PLAN.papers),
        # Their order, which Snakemake would not notice.
        settings=result("settings/papers.yaml"),
        code=PLAN.job_sources("claims/all", "claims.records"),
    output:
        json=result("claims.json"),
        csv=report(result("claims.csv"), caption="../report/claims.rst", category="Verdicts"),
    log:
        result("logs/claims.log"),
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        job("all-claims {input.papers} --out {output.json}")
