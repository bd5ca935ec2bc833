import re
import shlex
import sys

from hbvrep.project.notebooks import PRODUCTS
from hbvrep.text import for_rst
from hbvrep.warm.server import start_servers
from hbvrep.workflow.conda import conda_environment


def result(path):
    return f"{PLAN.results}/{path}"


ACCELERATE = BUILD.project.config.accelerate
CONDA = any(method.name == "CONDA" for method in workflow.deployment_settings.deployment_method)
ENVIRONMENT = Path(".snakemake/environment.yaml").absolute()
PLAN.settings[str(ENVIRONMENT)] = conda_environment(BUILD.home / "requirements.txt")

PYTHON = "python" if CONDA else shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
# `-P` keeps files in this folder from shadowing modules. `-m hbvrep.warm X` is `-m X` with a warm start.
MODULE = f"{PYTHON} -P -m hbvrep.warm" if ACCELERATE else f"{PYTHON} -P -m"
PAPERMILL = f"{MODULE} papermill --kernel python3 --language python --no-progress-bar"


wildcard_constraints:
    paper="|".join(map(re.escape, PLAN.papers)),


def job(arguments):
    return f"{MODULE} hbvrep.cli.job {arguments} >{{log}} 2>&1"


def planned(section, wildcard, key):
    """An input that the config names: `key` of the job's run, figure or batch."""
    return lambda wildcards: getattr(PLAN.papers[wildcards.paper], section)[wildcards[wildcard]][key]


def papers_with(section, makes=None):
    """A pattern for `paper` that looks ahead, and matches only before the name of one of that paper's jobs."""
    patterns = []
    for paper, plan in PLAN.papers.items():
        names = (name for name, job in getattr(plan, section).items() if job.get("makes") == makes)
        patterns.append(rf"{paper}(?=(?:/[a-z]+)+/(?:{'|'.join(names)})\.)")
    return "|".join(patterns)


def products(makes):
    """A notebook's files. Images and tables also go into `snakemake --report`."""
    files = []
    for product in makes:
        folder, types = PRODUCTS[product]
        shown, *others = (result(f"{{paper}}/{folder}/{{figure}}.{type}") for type in types)
        labels = {"id": "{figure}", "kind": product}
        files += [report(shown, caption="../report/figure.rst", category=short_name, labels=labels), *others]
    return files


def evidence(wildcards):
    return expand(result("{{paper}}/evidence/{batch}.json"), batch=PLAN.papers[wildcards.paper].batches)


def short_name(wildcards):
    return BUILD.project.papers[wildcards.paper].about["short"]


def caption(wildcards):
    return for_rst(BUILD.project.papers[wildcards.paper].figures[wildcards.figure]["caption"])


def start_accelerator():
    """A server pays off from two jobs. `benchmark:` follows a command's children, and a server's fork is none."""
    jobs = list(workflow.dag.needrun_jobs())
    if ACCELERATE and workflow.local_exec and not CONDA and not any(job.benchmark for job in jobs):
        names = [name for job in jobs for name in job.wildcards.keys()]
        served = {"papermill": ("figure",), "hbvrep.cli.job": ("run", "batch")}
        start_servers([module for module, own in served.items() if sum(map(names.count, own)) > 1])


def spare_the_scheduler():
    """Its limit of 100 jobs a second sets a timer at each turn, and each timer makes a turn. No local run needs it."""
    limit = getattr(workflow.scheduler, "job_rate_limiter", None)
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def forget_old_metadata():
    """`--drop-metadata` keeps the checksums of an earlier run, by which an undone edit would pass for built."""
    if not workflow.execution_settings.keep_metadata:
        for job in workflow.dag.needrun_jobs():
            workflow.persistence.cleanup(job)
