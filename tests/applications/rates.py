"""What the simulations share."""

import numpy as np


def assert_rate(events, probability):
    """Within four standard errors."""
    assert abs(np.mean(events) - probability) < 4 * np.sqrt(probability * (1 - probability) / len(events))


def mean_and_sd(data):
    return data.mean(axis=-1), data.std(axis=-1, ddof=1)
