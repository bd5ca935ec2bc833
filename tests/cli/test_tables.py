from hbvrep.cli.common import print_table


def test_a_wide_table_breaks_no_number_in_80_columns(monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "80")
    numbers = [-1.234567e-100 * 10**i for i in range(14)]
    print_table(["equilibrium", *(f"X{i}" for i in range(14))], [["disease-free", *numbers]])
    lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 80
    rows = [line.split() for line in lines if "e-" in line]
    assert {row[0] for row in rows} == {"disease-free"}
    assert [cell for row in rows for cell in row[1:]] == [f"{number:.7g}" for number in numbers]
