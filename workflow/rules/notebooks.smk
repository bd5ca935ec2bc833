# A rule's outputs are fixed, so there is one rule for each paper and each set of files that notebooks make.
for paper, planned in PLAN.papers.items():
    for makes, ids in planned["makes"].items():

        rule:
            name:
                f"{paper}_{makes}"
            input:
                unpack(inputs(f"notebook/{paper}/{{id}}")),
            output:
                products(paper, makes),
            log:
                result(f"logs/{paper}/notebook-{{id}}.log"),
            wildcard_constraints:
                id="|".join(map(re.escape, ids)),
            conda:
                "../../environment.yml"
            params:
                caption=caption(paper),
            shell:
                COMMAND

    rule:
        name:
            paper
        input:
            planned["targets"],
        message:
            "Built {rule}"
