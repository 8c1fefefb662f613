"""The distributions' functions, on the array layer and the compiled code."""

from .forward import Explanation, cdf, dcdf_dnc, explain, logcdf, logpdf, logsf, pdf, sf

__all__ = ["Explanation", "cdf", "dcdf_dnc", "explain", "logcdf", "logpdf", "logsf", "pdf", "sf"]  # named in pickles
