"""What the build refuses, and how it reads docstrings. None of this needs a built site."""

import sys
from hashlib import sha256

import make_site
import pytest
from sitemaker import BuildError, manual, offline, pinned
from sitemaker.sphinx.plain_docstrings import as_rst


@pytest.fixture
def registry(tmp_path, monkeypatch):
    """Downloads go to a folder of the test's own, and each gives the bytes `sound`."""
    monkeypatch.setattr(pinned, "KEPT", tmp_path)
    command = [sys.executable, "-c", "open('a-1.whl', 'w').write('sound')"]
    monkeypatch.setattr(pinned, "_download", lambda pin: command)
    return command


def test_a_download_must_have_its_hash(registry, tmp_path):
    with pytest.raises(BuildError, match=f"a-1.whl has the SHA-256 {sha256(b'sound').hexdigest()}, but"):
        pinned.fetched(pinned.Pin("a", "1", "", "", sha256(b"other").hexdigest()))
    assert not list(tmp_path.iterdir())


def test_a_download_is_kept_for_as_long_as_it_is_sound(registry):
    pin = pinned.Pin("a", "1", "", "", sha256(b"sound").hexdigest())
    pinned.fetched(pin).write_bytes(b"damaged")
    kept = pinned.fetched(pin)
    assert kept.read_bytes() == b"sound"
    registry[-1] = "exit('no network')"
    assert pinned.fetched(pin) == kept
    kept.unlink()
    with pytest.raises(BuildError, match="a 1 could not be downloaded:\nno network"):
        pinned.fetched(pin)


def test_a_lack_of_node_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BuildError, match=r"no `npm` on the PATH; install Node\.js"):
        pinned.program("npm")


@pytest.mark.parametrize("name", ["thesis.txt", "offline.js"])
def test_a_folder_in_other_use_is_left_alone(tmp_path, name):
    (tmp_path / name).write_text("years of work")
    for target in tmp_path, tmp_path / name:
        with pytest.raises(BuildError, match="is in use, and not by an earlier site"):
            make_site.make(target)
    assert (tmp_path / name).read_text() == "years of work"


def test_only_the_files_of_an_earlier_site_are_removed(tmp_path):
    def add(*names):
        for name in names:
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).touch()

    add("index.html", "manual/reference/a.html", "samples/a.csv")
    offline.write(tmp_path)
    add("CNAME", ".git/HEAD", "samples/mine.csv")
    make_site.remove_site(tmp_path)
    left = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*")}
    assert left == {"CNAME", ".git", ".git/HEAD", "samples", "samples/mine.csv"}


def test_a_lacking_tool_or_another_nctdist_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(make_site, "_NEEDED", ["no_such_tool"])
    with pytest.raises(BuildError, match=r'no_such_tool is not installed; run pip install -e "\.\[site\]"'):
        make_site.make(tmp_path)
    monkeypatch.setattr(make_site, "_NEEDED", [])
    monkeypatch.setattr(make_site, "ROOT", tmp_path)
    with pytest.raises(BuildError, match="not this checkout itself"):
        make_site.make(tmp_path)


def test_any_change_of_the_site_changes_its_service_worker(tmp_path):
    scripts = set()
    for name, text in ("a.js", "1"), ("a.js", "1"), ("a.js", "2"), ("b.js", "2"):
        (tmp_path / name).write_text(text)
        offline.write(tmp_path)
        scripts.add((tmp_path / "offline.js").read_text())
        (tmp_path / "offline.js").unlink()
    assert len(scripts) == 3


def test_the_readme_gives_the_order_of_the_manual():
    readme = "See [b](docs/b.md).\n\n| [a](docs/a.md) |\n| [b](docs/b.md) |"
    assert manual.in_order({"a", "b"}, readme) == ["a", "b"]
    with pytest.raises(BuildError, match=r"no link to docs/c\.md"):
        manual.in_order({"a", "b", "c"}, readme)


def test_a_docstring_is_plain_text():
    lines = ["|x| in G*Power, for `a_b`s:", "", "    F = P + Q", "", ">>> 2 * 3", "6"]
    expected = [r"\|x\| in G\*Power, for \ ``a_b``\ s\:", "", "::", "", "    F = P + Q", "", ">>> 2 * 3", "6", ""]
    assert as_rst(lines) == expected
