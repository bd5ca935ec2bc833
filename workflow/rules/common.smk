import re
import shlex
import sys

from hbvrep.project.notebooks import PRODUCTS

# Every rule hands one job file to the package. `-P` keeps files in this folder from shadowing modules.
COMMAND = (
    shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
    + " -P -m hbvrep.jobs {input.job:q} {log:q}"
)


wildcard_constraints:
    paper="|".join(map(re.escape, PLAN.papers)),


def result(path):
    return f"{PLAN.results}/{path}"


def job(key, wildcards):
    return PLAN.jobs[key.format(**wildcards)]


def inputs(key):
    """The job file, and the results that the job reads.

    The file's name is a fingerprint of the job's settings and code, so a change to either reruns the job.
    """
    return lambda wildcards: {"job": job(key, wildcards).file, "results": job(key, wildcards).inputs}


def caption(paper):
    return lambda wildcards: job(f"notebook/{paper}/{{id}}", wildcards).caption


def products(paper, makes):
    """A notebook's files. Images and tables also go into `snakemake --report`."""
    files = []
    for product in makes.split("_and_"):
        folder, types = PRODUCTS[product]
        shown, *others = (result(f"{paper}/{folder}/{{id}}.{type}") for type in types)
        labels = {"id": "{id}", "kind": product}
        category = PLAN.papers[paper]["short"].replace("{", "(").replace("}", ")")
        files += [report(shown, caption="../report/figure.rst", category=category, labels=labels), *others]
    return [*files, result(f"{paper}/notebooks/{{id}}.ipynb")]
