"""What a table says about a number: its unit, or that it is missing or below a detection limit."""

import re
import unicodedata

# A dash may stand for zero, and "ND" for a value too small to detect, so neither is here. "Na" is sodium,
# and "nA" a current.
NOT_AVAILABLE = re.compile(r"(?!Na$|nA$)(?i:[#<]?n[./]? ?a[.>]?|[+-]?nan|null|none|missing|#nv|k\. ?a\.|\\N|\.)")
NON_DETECT = re.compile(
    r"(?i:(?:<|&lt;|≤|less than|below)[= ]*[\w.,].{0,24}|[\d.,]+ ?UJ?|n[./]? ?[dnq]\.?(?: ?[(<].*)?"
    r"|b[dlq][dlq]|lo[dq]|mdl|lloq|(?:not|non|un)[- ]?detect(?:s|ed|able)?|trace)|U"
)
_BELOW = re.compile(r"UJ?|<.{0,4}|N\.?D\.?|n\.?d\.?|B[DLQ]{2}")
_BASE = r"(?:[pnuμmcdk]?(?:m|g|s|[Ll]|mol|M|eq|S|Bq|I?U|bar)|[mkMG]?(?:N|Pa|J|W|V|A|Hz|Ω|[oO]hm)|Nm|°[CF]?|K|%|pp[mbt]"
_BASE += r"|[kpM]si|lb[fs]?|kgf|in|ft|mil|oz|h|min|sec|deg|rpm|cP|dB|CFU|H[BV]|HR[BC])\^?-?[1-4]?"
_UNIT = re.compile(rf"{_BASE}(?:[·*. -]{_BASE})?|(?i:{_BASE}(?:/(?:100 ?)?{_BASE})+)")


def flags_in(name: str, labels: set[str]) -> re.Pattern[str] | None:
    """If a column holds a laboratory's qualifiers or says what was detected, the flags that mark a non-detect."""
    if asked := re.search(r"(?i)(no[nt].?)?detect(?!ion|or)", name):
        return re.compile("(?i)y|yes|true|1" if asked[1] else "(?i)no?|false|0")
    return (
        _BELOW if all(_BELOW.fullmatch(label) or label in ("", "=", ">", "J", "B", "E") for label in labels) else None
    )


def is_unit(label: str) -> bool:
    """Whether a label is a common unit. That n/a could be newtons to the ampere does not count."""
    return bool(_UNIT.fullmatch(unicodedata.normalize("NFKC", label))) and not NOT_AVAILABLE.fullmatch(label)
