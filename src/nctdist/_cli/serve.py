"""`nctdist serve`."""

from collections.abc import Sequence

from nctdist._cli.parsing import Parser, parsed
from nctdist._studies.framework import kinds
from nctdist._studies.framework.report import Notes
from nctdist._tables.extras import import_extra

_USUAL_PORT, _PORTS = 8426, 2**16


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    parser = Parser(
        prog="nctdist serve",
        description="Open a page with a form for each task. Only this computer can reach it.\nCtrl-C stops it.",
    )
    meaning = f"where to listen (default: {_USUAL_PORT}); 0 takes a free port"
    parser.add_argument("--port", type=parsed(kinds.whole), default=_USUAL_PORT, metavar="N", help=meaning)
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    args = parser.parse_command(words, notes)
    if args.port >= _PORTS:
        parser.error(f"--port must be below {_PORTS}")
    for module in ("starlette", "uvicorn"):
        import_extra(module, extra="web", purpose="the page")
    from nctdist._web.server import serve

    serve(args.port, browse=not args.no_browser)
