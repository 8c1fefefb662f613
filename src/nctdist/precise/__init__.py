"""The noncentral t, F, χ² and beta distributions to any number of digits, and the paper's formulas by name.

The paper is Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution". In its notation
`df` is n, `nc` is δ, `cdf` is F and `sf` is G.

`cdf`, `sf`, `pdf` and `dcdf_dnc` work at any arguments, here for the t and for the rest in `ncf`, `ncx2` and `ncbeta`.
The modules `series`, `integrals`, `contours` and `expansions` evaluate one formula each as it is written, and
`coefficients` lists the expansions' coefficients.

Arguments are integers, floats, fractions, decimal strings or `mpmath.mpf`, and are taken exactly: `"10.3"` is 103/10
and `10.3` is the nearest double. Results are `mpmath.mpf`, right to `dps` significant digits. mpmath's global precision
is neither used nor changed. A call outside a formula's conditions raises `ValueError`, and one that cannot reach the
digits asked for raises `ArithmeticError`.
"""

from . import coefficients, contours, expansions, integrals, ncbeta, ncf, ncx2, series
from ._distribution import cdf, dcdf_dnc, pdf, sf

__all__ = [
    "cdf",
    "coefficients",
    "contours",
    "dcdf_dnc",
    "expansions",
    "integrals",
    "ncbeta",
    "ncf",
    "ncx2",
    "pdf",
    "series",
    "sf",
]
