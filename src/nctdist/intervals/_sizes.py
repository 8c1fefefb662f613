"""The size at which a confidence interval is narrow enough."""

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import LAYOUTS, Design, TDesign
from nctdist._models.power.calls import allocated, found_sizes
from nctdist._models.power.claims import Narrow, NarrowForD
from nctdist._models.power.difference import Difference, Pooled
from nctdist._numerics.arguments import Array, Count, as_count, choice, finite, positive, probability, quiet, together


@quiet
def cohens_d_size(
    d: ArrayLike,
    width: ArrayLike,
    *,
    design: Design = "two-sample",
    ratio: ArrayLike = 1,
    confidence: ArrayLike = 0.95,
    assurance: ArrayLike | None = None,
) -> Count:
    """The smallest size of a group at which the interval of `cohens_d` is at most `width` wide.

    That is for an observed `d`. With `assurance`, `d` is the true effect, and the interval has that chance to be so
    narrow. `design` is "two-sample", "one-sample" or "paired". A second group has `ratio` times as many, rounded up.

    >>> from nctdist import intervals
    >>> intervals.cohens_d_size(0.75, 0.5)
    132
    """
    choice("design", design, Design)
    given = {
        "d": finite("d", d),
        "width": positive("width", width),
        "confidence": probability("confidence", confidence),
    }
    claim = NarrowForD(given["width"], given["confidence"])
    return _size(Difference(Pooled(LAYOUTS[design]), claim), given["d"], design, ratio, assurance, given, "width")


@quiet
def half_width_size(
    half_width: ArrayLike,
    sd: ArrayLike,
    *,
    design: TDesign = "two-sample",
    ratio: ArrayLike = 1,
    confidence: ArrayLike = 0.95,
    assurance: ArrayLike | None = None,
) -> Count:
    """The smallest size of a group at which the interval for a mean or a difference reaches at most `half_width` each
    way.

    That is if the sample's SD comes out as `sd`. With `assurance`, `sd` is the true one, and the interval has that
    chance to be so narrow. `design` is as for `power.ttest`. A second group has `ratio` times as many, rounded up.

    >>> from nctdist import intervals
    >>> intervals.half_width_size([0.25, 0.5, 1], 1, design="one-sample")
    array([64, 18,  7])
    """
    choice("design", design, TDesign)
    given = {"half_width": positive("half_width", half_width), "sd": positive("sd", sd)}
    given["confidence"] = probability("confidence", confidence)
    model = Difference(Pooled(LAYOUTS[design]), Narrow(given["half_width"], given["confidence"]), given["sd"])
    return _size(model, np.array(0.0), design, ratio, assurance, given, "half_width")


def _size(
    model: Difference,
    effect: Array,
    design: TDesign,
    ratio: ArrayLike,
    assurance: ArrayLike | None,
    given: dict[str, Array],
    name: str,
) -> Count:
    """`given` has the model's numbers by name, and `name` is that of the one that says how narrow."""
    allocation, fixed = allocated(design, ratio, None)
    target = probability("assurance", 0.5 if assurance is None else assurance)
    together(**given, **fixed, assurance=target)
    sought = model.at_face_value() if assurance is None else model
    return as_count(found_sizes(sought, effect, target, allocation, f"{name} = {{}} is out of reach", given[name])[0])
