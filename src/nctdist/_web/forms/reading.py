"""What the forms that read a file share."""

from nctdist._web.columns import ColumnPick, Entries, Filter, SheetPick, Upload
from nctdist._web.conditions import ALWAYS, Text, When, chosen, is_set
from nctdist._web.fields import Box, Choice, Field, Pick, Section, Tick, under, ways

FROM_FILE = chosen("input", "file")
FILE = Pick("file", "A file, or cells to paste")

_HAS_SHEETS = is_set("sheet") | When(lambda screen: bool(screen.preview and screen.preview.sheets[1:]))
_DETECTED = Pick("", "As it is detected")
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "mac-roman": "Old Macintosh",
}


def what_you_have(*picks: Pick) -> Choice:
    """The choice of where the numbers come from."""
    return ways("input", "What you have", *picks, converts=True, wide=True)


def source(example: Text, *, option: str = "data") -> list[Field]:
    """The file, and its sheet if it has several."""
    return [
        Upload("data", "The file", option=option, example=example),
        SheetPick("sheet", "Sheet", when=_HAS_SHEETS, wide=True),
    ]


def measurements(example: Text, label: Text = "Measurements", when: When = ALWAYS) -> ColumnPick:
    """The column of measurements, which need not be named if there is only one of numbers."""
    return ColumnPick("column", label, when=when, example=example, optional=True, blank="The one of numbers")


ROWS = Filter("where", "Rows to use")


def how_it_is_read(when: When = FROM_FILE, *, summaries: bool = True) -> Section:
    """The settings for a file that is not read rightly by itself. All but the codes belong to that file alone."""
    decimals = [_DETECTED, Pick("point", "Point: 1,234.5"), Pick("comma", "Comma: 1.234,5")]
    delimiters = [
        _DETECTED,
        *(Pick(name, f"{name.title()}s") for name in ("comma", "semicolon", "tab", "space", "pipe")),
    ]
    encodings = [_DETECTED, *(Pick(*item) for item in _ENCODINGS.items())]
    labels = [_DETECTED, Pick("fill", "Repeat the one above"), Pick("keep", "Stay empty")]
    fields: list[Field] = [
        Choice("decimal", "Decimal mark", picks=decimals),
        Choice("delimiter", "Cells are parted by", picks=delimiters),
        Choice("encoding", "Encoding", picks=encodings),
        Choice("empty_labels", "Empty labels", picks=labels),
        Entries("missing", "Codes for a missing value", "Such as -999; one in each box", optional=True, wide=True),
    ]
    if summaries:
        fields.append(Tick("all_rows", "Use rows that look like a total or a mean"))
    return Section("How the file is read", under(when, *fields), folded=True)


def interval(
    lower: str = "A lower limit alone", upper: str = "An upper limit alone", confidence: str = "0.95"
) -> list[Field]:
    """The confidence and the sides of an interval."""
    picks = [Pick("two-sided", "Both limits"), Pick("greater", lower), Pick("less", upper)]
    return [Box("confidence", "Confidence", default=confidence), Choice("alternative", "Limits", picks=picks)]
