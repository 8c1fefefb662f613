"""The files that come with the page. A request can only choose among them by name."""

from pathlib import Path

_HERE = Path(__file__).parent
_SAMPLES = _HERE / "samples" if (_HERE / "samples").is_dir() else _HERE.parents[2] / "docs/samples"  # in a checkout

STATIC = {path.name: path for path in (_HERE / "static").iterdir()}
SAMPLES = {path.name: path for path in _SAMPLES.glob("*.csv")}


def sample(name: str) -> bytes | None:
    """The content of the sample with this name, if there is one."""
    return SAMPLES[name].read_bytes() if name in SAMPLES else None
