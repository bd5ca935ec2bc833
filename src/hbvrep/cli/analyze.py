"""`hbvrep analyze`."""

from hbvrep.cli.common import AsJson, Changes, ModelPath, opened, print_json, print_table


def analyze(model: ModelPath, changes: Changes = None, as_json: AsJson = False) -> None:
    """Derive R0, its sensitivity indices, and the equilibria."""
    with opened(model, changes) as loaded:
        from hbvrep.analysis.summary import analyze as derive

        found = derive(loaded)
    if as_json:
        print_json(vars(found) | {"equilibria": [vars(one) for one in found.equilibria]})
        return
    print(f"R0 = {found.r0:.7g}\n   = {found.r0_formula or '(no short formula)'}")
    print_table(["parameter", "sensitivity index"], found.sensitivity.items())
    rows = (
        [f"{one.kind} {one.family or ''}".strip(), "yes" if one.stable else "no", *one.state.values()]
        for one in found.equilibria
    )
    print_table(["equilibrium", "stable", *loaded.states], rows)
    for note in found.notes:
        print(note)
