"""For notebooks that were written before the package: `playhead.plots` has whole figures."""

import matplotlib.pyplot as plt

from playhead.plots.paper import STYLE, log_x
from playhead.plots.viewing import curve, hourly_load, survival

__all__ = ["curve", "hourly_load", "log_x", "set_style", "survival"]


def set_style() -> None:
    plt.style.use([STYLE, {"figure.figsize": (9, 4)}])
