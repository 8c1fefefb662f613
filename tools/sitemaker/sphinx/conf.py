"""Sphinx's settings for the manual. Sphinx reads them from the names in this file."""

import sys
from pathlib import Path

import nctdist

sys.path.insert(0, str(Path(__file__).parent))

project = "nctdist"
release = nctdist.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "members", "plain_docstrings"]

myst_heading_anchors = 4  # as GitHub names them, so that one link serves both
smartquotes = False  # which would turn the -- of an option into a dash
highlight_language = "none"

autodoc_member_order = "groupwise"
autodoc_mock_imports = [
    "jax",
    "llvmlite",
    "numba",
    "numpyro",
    "pymc",
    "pyro",
    "pytensor",
    "torch",
]  # not worth installing
autodoc_typehints = "none"  # the docstrings say in words what NumPy's types would fill a screen with
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"nctdist {release} manual"
html_favicon = str(Path(nctdist.__file__).parent / "_web/static/icon.svg")
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_show_sphinx = False
templates_path = ["templates"]
