"""The noncentral t-distribution to any number of digits."""

from ._distribution import cdf, dcdf_dnc, pdf, sf

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]
