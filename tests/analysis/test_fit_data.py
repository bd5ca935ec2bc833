import pytest
from odes import ode

from hbvrep import InputError
from hbvrep.analysis.fitting.data import read_data

MODEL = ode({"S": 0, "I": 0}, {"S": 1, "I": 1}, 100, definitions={"β": "S*I"})
PLAIN = "day,I\n0,3\n1,\n3,1250.5\n"


def read(tmp_path, content, **options):
    (path := tmp_path / "data.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_data(path, MODEL, **options)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        *(
            PLAIN.replace("day", "día").encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")
        ),
        PLAIN.replace("\n", "\r"),
        "sep=;\nFälle, 2024;\n\nTag;I (Fälle);\n0;3;\n1;-;\n3;1.250,5;\n;;\nSumme;1253,5\n",
        'Table 1\nday,i,remark\n0,3,\n1,NA,"closed, no count"\n# 2,7\n3,"1,250.5",\nSource: the school\n',
        "# t I\n0 3.0\n1 nan\n3 1.2505e3\n".replace("# t", "#t"),
        "t\tI\n0\t3\n1\n3\t1 250,5\n",
        '"","t","I"\n"1",0,3\n"2",1,NA\n"3",3,1250.5\n',
    ],
)
def test_a_file_as_people_save_it(tmp_path, content):
    assert read(tmp_path, content)[:2] == ([0, 1, 3], {"I": [3, None, 1250.5]})


@pytest.mark.parametrize(
    "days",
    [
        "2024-02-28|2024-02-29|2024-03-02",
        "2024/2/28 00:00|2024/2/29 12:00 AM|2024-03-02T01:00:00+01:00",
        "28/02/2024|29/02/2024|02/03/2024",
        "2/28/24|2/29/24|3/2/24",
        "01.02.2024|02.02.2024|04.02.2024",
        "28-Feb-24|Thu, 29 February 2024|March 2nd, 2024",
        "20240228|20240229|20240302",
    ],
)
def test_dates(tmp_path, days):
    assert read(tmp_path, "date;I\n" + "".join(f"{day};1\n" for day in days.split("|"))).times == [0, 1, 3]


def test_origins_units_and_headings(tmp_path):
    assert read(tmp_path, "month,I\n2024-01,1\n2024-03,1\n", origin="2023-12-01", unit="month").times == [
        1,
        3,
    ]
    assert read(tmp_path, "week,I\n2020-W53,1\n2021-W02,1\n", unit="week").times == [0, 2]
    found = read(tmp_path, "year,cases,deaths\n2005,7,1\n", origin=2000, columns={"cases": "β"})
    assert found[:2] == ([5], {"β": [7]})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("day,I\n01/02/2024,1\n02/02/2024,1\n", "line 2: '01/02/2024' may be 01 February or 02 January"),
        ("day,I\n24-01-15,1\n24-01-16,1\n", "may start with the year"),
        ("day;I\n1;900\n2;1.250\n", "line 3: '1.250' may be 1.25 or 1250"),
        ("day;I\n1;1,5\n2;2,5\n3;3.5\n", "line 4: '3.5' is not a number, as the file's other numbers are"),
        ("day,I\n1,3,5\n", "line 2 has more cells than the header"),
        ("day,I\n1,<5\n", "line 2: '<5' is not a number"),
        ("day,I\n#DIV/0!,3\n2,4\n", "line 2: '#DIV/0!' is not a time"),
        ("day,I,cases\n1,2,3\n", "unknown state or definition 'cases'"),
        ("day,I,I\n1,2,3\n", "two columns hold I"),
        ("S,I\n1,2\n", "the first column must be the time"),
        ("1,2\n2,3\n", "a header must name the columns"),
        ("day,I\n-1,2\n", "before the model starts"),
        ("year,I\n2005,2\n", "after time.end"),
        ("", "no row starts with a time"),
        (b"PK\x03\x04", "save it as CSV"),
    ],
)
def test_a_message_names_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=f"data.csv: .*{cause}"):
        read(tmp_path, content)
