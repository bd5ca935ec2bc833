# Rebuilds every figure, table and claim. `snakemake --cores 8 <paper>` builds one paper.
from hbvrep.jobs.plan import hold_lock, load_plan
from hbvrep.jobs.servers import start_servers

# Reads and checks config/ with any --config overrides, so that bad input stops the run before any job.
PLAN = load_plan(config)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/notebooks.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        PLAN.targets,
    message:
        "Built everything"


onstart:
    hold_lock(PLAN)
    if workflow.local_exec:
        start_servers()


onsuccess:
    print(PLAN.summary())
