"""The examples and links in the README and docs/. Examples run in a copy of the sample files."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from nctdist._cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("pycon")
def test_python_examples(page, samples):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    result = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert result.attempted
    assert not result.failed


@pages_with("console")
def test_command_examples(page, samples, capsys):
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, expected = example.replace("\\\n", " ").split("\n", 1)
        program, *arguments = shlex.split(command)
        assert program == "nctdist"
        main(arguments)
        found = "".join(capsys.readouterr())
        assert doctest.OutputChecker().check_output(expected, found, FLAGS), f"{command}\n{found}"


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]*))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), path


def test_the_commands_for_windows_do_what_the_others_do():
    def programs(commands, folder):
        return {command.removeprefix(folder) for command in commands if command.startswith(folder)}

    (elsewhere,), (on_windows,) = blocks(PAGES[0], "sh"), blocks(PAGES[0], "bat")
    expected = programs(re.split(r"\n| && ", elsewhere), ".venv/bin/")
    with_fewer_extras = {"pip install -q .", 'pip install -q ".[web]"'}
    assert programs(on_windows.splitlines(), ".\\.venv\\Scripts\\") == expected - with_fewer_extras
    assert not set(on_windows) & set("&'%/")  # one shell or the other would misread these


@pages_with("console")
def test_the_examples_need_no_posix_shell(page):
    """The Command Prompt takes no single quotes, and gives the others of these a meaning of their own."""
    for command in re.findall(r"(?m)^\$ (.*)", "".join(blocks(page, "console")).replace("\\\n", " ")):
        assert not set(re.sub(r'"[^"]*"', "", command)) & set("'^&<>|\\"), command
