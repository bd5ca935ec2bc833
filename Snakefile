# Rebuilds every figure, table and claim. `snakemake --cores 8 <paper>` builds one paper.
#
# Each call checks config/, and writes what each job needs of it to a readable file under results/. A file is
# rewritten only when its content changes, so Snakemake alone decides what reruns. A rule's `code` is such a file
# too: it lists the sources and libraries that the job imports.
import sys
from pathlib import Path

from hbvrep.workflow.build import Build
from hbvrep.workflow.summary import failures, summary

BUILD = Build(config, home=Path(str(workflow.current_basedir)))
PLAN = BUILD.plan


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        PLAN.targets,
        expand(result("{file}"), file=["claims.json", "claims.csv", "manifest.json", "report/index.html"]),
    message:
        "Built everything"


for paper in PLAN.papers:

    rule:
        name:
            paper
        input:
            PLAN.papers[paper].targets,
        message:
            "Built {rule}"


if workflow.is_main_process:
    BUILD.write_settings()


onstart:
    BUILD.require_lock()
    forget_old_metadata()
    start_accelerator()
    spare_the_scheduler()


onsuccess:
    print(summary(BUILD, {str(path) for job in workflow.dag.jobs for path in job.output}))


onerror:
    print(failures(BUILD, [log for job in workflow.dag.needrun_jobs() for log in job.log]), file=sys.stderr)
