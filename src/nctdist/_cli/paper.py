"""`nctdist paper`: the tables, examples and figures of the paper."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from nctdist._cli.parsing import Parser
from nctdist._cli.printing import show
from nctdist._studies.framework.report import Grid, Line, Notes, Report
from nctdist._tables.extras import import_extra
from nctdist._tables.files import replacing

if TYPE_CHECKING:
    from nctdist._paper.tables import Table

_HEADING = [
    'Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution"',
    "Errors are relative. The computed ones are those of truncation alone.",
]


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    parser = Parser(
        prog="nctdist paper",
        description="Compute Tables 1 to 4 and the worked examples of Gil, Segura and Temme,\n"
        "and show each number with the printed one.",
        epilog="examples:\n  nctdist paper\n  nctdist paper --figures pictures",
    )
    parser.add_argument("--json", action="store_true", help="print the same tables as JSON")
    parser.add_argument("--figures", type=Path, metavar="DIR", help="also draw figure-1.png and figure-2.png in DIR")
    args = parser.parse_command(words, notes)
    from nctdist._paper.tables import reproduce

    pictures = [] if args.figures is None else _draw(args.figures)
    tables = list(reproduce())
    lines = [*_HEADING, *(line for table in tables for line in _lines(table))]
    if pictures:
        lines += ["", f"Drew {' and '.join(pictures)}"]
    records = [{**table._asdict(), "rows": [row._asdict() for row in table.rows]} for table in tables]
    show(Report({"tables": records, "figures": pictures}, lines), as_json=args.json)


def _lines(table: "Table") -> list[Line]:
    """Each printed number goes under the computed one, where their digits can be compared."""
    first = table.rows[0]
    cells = [[", ".join(first.arguments), "", *first.computed]]
    for row in table.rows:
        cells += [[", ".join(row.arguments.values()), "computed", *row.computed.values()]]
        cells += [["", "printed", *row.printed.values()]]
    return ["", f"{table.name}: {table.subject}", Grid(cells), table.note]


def _draw(directory: Path) -> list[str]:
    new_figure = import_extra("matplotlib.figure", extra="plot", purpose="--figures").Figure
    from nctdist._paper import figures

    if directory.exists() and not directory.is_dir():
        raise ValueError(f"--figures needs a directory, and {directory} is a file")
    directory.mkdir(parents=True, exist_ok=True)
    paths = []
    for number, draw in enumerate((figures.distribution_function, figures.erfc_integrand), start=1):
        figure = new_figure(figsize=(9, 3.8), layout="constrained")
        draw(figure)
        paths.append(str(directory / f"figure-{number}.png"))
        with replacing(paths[-1]) as file:
            figure.savefig(file, format="png", dpi=120)
    return paths
