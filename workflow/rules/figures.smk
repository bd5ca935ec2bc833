# A figure's notebook and runs are those under its id in config/papers/{paper}/figures.yaml. This shows them:
#     snakemake --dry-run --printshellcmds --force results/khan2023/figures/fig04.png
#
# A rule's outputs are fixed, so it stands once for each set of them: draw_figure, draw_table, and so on.
for makes in sorted({job["makes"] for plan in PLAN.papers.values() for job in plan.figures.values()}):

    rule:
        """Draw one figure or table by running its notebook."""
        name:
            f"draw_{'_and_'.join(makes)}"
        input:
            notebook=planned("figures", "figure", "notebook"),
            parameters=result("{paper}/parameters/{figure}.yaml"),
            runs=planned("figures", "figure", "runs"),
            code=planned("figures", "figure", "code"),
        output:
            products(makes),
            notebook=result("{paper}/notebooks/{figure}.ipynb"),
        log:
            result("logs/{paper}/notebook-{figure}.log"),
        wildcard_constraints:
            paper=papers_with("figures", makes),
        # Kernels that start together can pick the same port (nteract/papermill issue 511).
        retries: 0 if ACCELERATE else 2
        conda:
            ENVIRONMENT
        params:
            caption=caption,
            papermill=PAPERMILL,
        shell:
            "{params.papermill} {input.notebook:q} {output.notebook}"
            " --parameters_file {input.parameters} >{log} 2>&1"
