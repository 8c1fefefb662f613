"""Files of formats that are not supported, known by their first bytes, so that the error can say what they are."""

import re

_SIGNATURES = {
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "a compressed file",
    rb"\$FL[23]@": "an SPSS file",
    rb"<stata_dta>|[\x6e-\x73][\x01\x02]\x01\0": "a Stata file",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "a SAS file",
    rb"MTB\d*[ \0].{0,60}[\0-\x08]": "a Minitab file",
    rb"RD[AX]\d\n|X\n\0\0\0": "an R data file",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow file",
    rb"\x89HDF|MATLAB \d": "an HDF5 or MATLAB file",
    rb"\x93NUMPY|\x80[\x04\x05]\x95": "a NumPy array or a pickle",
    rb"SQLite format 3": "an SQLite database",
    rb"%PDF-": "a PDF document",
}
_TEXTS = {
    r"""\{\s*"[^\n]*?"\s*:|\[\s*(?:[\[{]|(?:-?\d[\d.e+-]*|"[^"\n]*")\s*,)""": "a JSON file",
    r"(?:<[?!][^>]*>\s*)*<(?:html|head|meta|body|style|div|table)\b|<!doctype html|MIME-Version:": "an HTML page",
    r"<\?xml": "an XML file",
}
_ENDINGS = {  # of those that are zip archives or OLE containers, as workbooks are, or that have no signature
    r"mtw|mpj|mwx|mpx": "a Minitab file",
    r"jmp": "a JMP file",
    r"rds|rda|rdata": "an R data file",
    r"docx?|odt": "a word processor's document",
    r"numbers": "a Numbers document",
}


def refuse_foreign(start: bytes, name: str) -> None:
    """Raise a ValueError that names the format of a file with these first bytes, if it is not supported.

    A file that is text is judged by that alone, whatever its name.
    """
    text = start[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").decode("latin-1")
    binary = re.search("[\x01-\x08]", text)
    found = [what for ending, what in _ENDINGS.items() if binary and re.search(rf"(?i)\.({ending})$", name)]
    found += [what for signature, what in _SIGNATURES.items() if re.match(signature, start, re.DOTALL)]
    found += [what for opening, what in _TEXTS.items() if re.match(opening, text, re.IGNORECASE)]
    if found:
        way = "unpack it first" if "compressed" in found[0] else "save or export the table as CSV or xlsx"
        raise ValueError(f"this is {found[0]}, which nctdist does not read; {way}")
