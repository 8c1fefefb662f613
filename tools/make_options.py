"""Write the tables of docs/options.md from the declarations of the options:  python tools/make_options.py"""

from pages import fill, table

from nctdist._messages import as_flag, spell
from nctdist._studies import load
from nctdist._studies.framework.data import READING

SECTIONS = {"planning": ["power", "sample-size"]} | {
    name: [name] for name in ("equivalence", "effect", "tolerance", "capability", "plan")
}


def rows(options):
    for one in options:
        names = ["FILE"] if one.name == "data" else [a if a[0] == "-" else as_flag(a) for a in (one.name, *one.aliases)]
        choices = ": " + ", ".join(f"`{choice}`" for choice in one.kind.choices) if one.kind.choices else ""
        meaning = spell(one.described, lambda *option: f"`{as_flag(*option)}`")
        yield [", ".join(f"`{name}`" for name in names), meaning + choices]


def sections() -> dict[str, str]:
    found = {"reading": READING}
    for section, names in SECTIONS.items():
        options = dict.fromkeys(one for name in names for one in load(name).offered)
        found[section] = [one for one in options if one not in READING]
    return {section: table(["Option", "Meaning"], rows(options)) for section, options in found.items()}


if __name__ == "__main__":
    fill("options.md", sections())
