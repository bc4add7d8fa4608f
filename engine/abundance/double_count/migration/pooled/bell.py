"""The shape that all seasons share: a bell with exponential tails, which may lean to one side."""

import numpy as np

from engine.numerics import Floats


def log_bell(time: Floats, parameters: Floats) -> tuple[Floats, Floats]:
    """The log of its height over the peak's, and the derivatives of that by `parameters`.

    Those are the time of the peak, the log of the width, the log of the tails' weight k, and the
    skew. The log height is the hyperbola (1 - sqrt(1 + k v^2)) / k, which tends to the normal
    curve's -v^2 / 2 as k falls. v is the widths from the peak, stretched on one side by the skew.
    """
    peak, log_width, log_tails, skew = parameters
    widths = (time - peak) * np.exp(-log_width)
    side = np.tanh(widths / 2)
    stretch = np.exp(-skew * side)
    skewed = widths * stretch
    root = np.sqrt(1 + np.exp(log_tails) * skewed**2)
    height = -(skewed**2) / (1 + root)
    fall = skewed / root * stretch * (1 - skew * widths * (1 - side**2) / 2)
    by_tails, by_skew = -height - skewed**2 / (2 * root), skewed**2 / root * side
    return height, np.stack([fall * np.exp(-log_width), fall * widths, by_tails, by_skew], axis=1)
