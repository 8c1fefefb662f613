"""What the site's pages share, apart from the manual's."""

from html import escape

# That of `nctdist serve`, with leave for the two workers. A host's headers cannot be counted on, so it is in a tag.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "
    "worker-src 'self'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types workers"
)
POLICY_TAG = f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'

_DOCUMENT = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
{policy}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title} · nctdist</title>
<link rel="icon" href="{root}static/icon.svg">
<link rel="stylesheet" href="{root}static/plain.css">
</head>
<body>
{body}
</body>
</html>
"""


def document(title: str, body: str, root: str) -> bytes:
    """A small page, with this HTML as its body. `root` leads from its folder to the site's."""
    return _DOCUMENT.format(policy=POLICY_TAG, title=escape(title), root=root, body=body.strip()).encode()
