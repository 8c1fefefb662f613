"""The C that is written from exports.py: the public header, and the tables that core.c includes."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..exports import CONSTANTS, EVERY_EXPORT, EXPORTS, GRADIENTS, Export, entries_of
from ..kinds import LOGARITHM, SLOPE, TAIL, WANTED
from ..machine.memory import BLOCK
from ..machine.width import MOST_LANES
from ..table.lookup import BATCH
from .platforms import Variant

_PUBLIC = [export for export in EXPORTS if not export.name.startswith("_")]
_PUBLIC += [export for export in GRADIENTS if export.kind & LOGARITHM and export.kind & (TAIL | SLOPE)]


def _prototypes(export: Export) -> tuple[str, str]:
    names = export.arguments.split()
    scalars = ", ".join(f"double {name}" for name in names)
    arrays = ", ".join(f"const double *{name}, ptrdiff_t {name}_step" for name in names)
    more = "".join(f", double *d_{name}" for name in names) if export in GRADIENTS else ""
    return (
        f"NCTDIST_API double nctdist_{export.name}({scalars}{more})",
        f"NCTDIST_API void nctdist_{export.name}_array(\n    size_t count, {arrays}, double *result{more})",
    )


def header() -> str:
    """The text of nctdist.h, the public header."""
    functions = ["/* {}. */\n{};\n{};\n".format(export.summary, *_prototypes(export)) for export in _PUBLIC]
    return Path(__file__).with_name("public.h").read_text().replace("/* FUNCTIONS */\n", "\n".join(functions))


def sizes() -> str:
    """The text of sizes.h, which has the constants that the C shares with the kernels."""
    constants = {
        "BLOCK": BLOCK,
        "BATCH": BATCH,
        "MOST_LANES": MOST_LANES,
        "MOST_ARGUMENTS": max(len(export.arguments.split()) for export in EXPORTS),
        "ENTRIES": len(entries_of(narrow=False)),
        "WANTED": WANTED,
    }
    return "".join(f"enum {{ {name} = {value} }};\n" for name, value in constants.items())


def tables(variants: Sequence[Variant], checksums: dict[str, int]) -> str:
    """The text of tables.h, which has the variants, the functions and the manifest."""
    manifest = {
        "functions": {export.name: [export.arguments.split(), export.entry.chunk] for export in EXPORTS},
        "constants": CONSTANTS,
        "sources": checksums,
    }
    literal = f"NCTDIST_API const char *nctdist__manifest(void) {{ return {json.dumps(json.dumps(manifest))}; }}"
    declared = Path(__file__).with_name("gradient.h").read_text()
    return "\n".join([declared, *_variants(variants), *_functions(), *_by_name(), literal, ""])


def _variants(variants: Sequence[Variant]) -> Iterator[str]:
    def entry_points(variant: Variant) -> str:
        held = entries_of(variant.narrow)
        return ", ".join(variant.symbol(entry.kernel) if entry in held else "0" for entry in entries_of(narrow=False))

    if all(variant.narrow for variant in variants):
        raise ValueError("the narrow variant needs a wide one beside it")
    for variant in variants:
        yield from (f"HIDDEN Entry {variant.symbol(entry.kernel)};" for entry in entries_of(variant.narrow))
    yield "static const Variant variants[] = {"
    for wide in (variant for variant in variants if not variant.narrow):
        narrow = next((variant for variant in variants if variant.narrow and variant.level <= wide.level), wide)
        yield f'    {{"{wide.name}", {wide.level}, {{{entry_points(wide)}}}, {{{entry_points(narrow)}}}}},'
    yield "};"


def _functions() -> Iterator[str]:
    for export in EVERY_EXPORT:
        entry = entries_of(narrow=False).index(export.entry)
        names = export.arguments.split()
        function = f"nctdist__function_{export.name}"
        yield f"NCTDIST_API const Function {function} = {{{entry}, {export.kind}, {len(names)}, {export.entry.few}}};"
        if export in _PUBLIC and export in GRADIENTS:
            yield from _gradient(export, function)
        elif export in _PUBLIC:
            scalar, array = _prototypes(export)
            yield f"{scalar} {{ double data[] = {{{', '.join(names)}}}; run(&{function}, data, 1); return *data; }}"
            strided = ", ".join(f"{{(char *){name}, {name}_step * 8}}" for name in names)
            yield f"{array} {{ run_strided(&{function}, count, (Strided[]){{{strided}, {{(char *)result, 8}}}}); }}"


def _by_name() -> Iterator[str]:
    yield "static const Named by_name[] = {"
    for name in sorted(export.name for export in (*EXPORTS, *GRADIENTS)):
        yield f'    {{"{name}", &nctdist__function_{name}}},'
    yield "};"


def _gradient(export: Export, function: str) -> Iterator[str]:
    names = export.arguments.split()
    scalar, array = _prototypes(export)
    derivatives = ", ".join(f"d_{name}" for name in names)
    point = f"(double[]){{{', '.join(names)}, 0}}"
    yield f"{scalar} {{ return gradient_at(&{function}, {point}, (double *[]){{{derivatives}}}); }}"
    steps = ", ".join(f"{{{name}, {name}_step}}" for name in names)
    yield f"{array} {{ gradients(&{function}, count, (Stepped[]){{{steps}}}, result, (double *[]){{{derivatives}}}); }}"
