"""Charts that more than one notebook draws."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes

from workspace import Workspace

UNITS = {"watched_share": "share", "loop_count": "returns"}


def set_style() -> None:
    plt.style.use("tableau-colorblind10")
    # A dollar sign in a title from a log must not start a formula.
    plt.rcParams.update({"figure.figsize": (9, 4), "text.parse_math": False})


def log_x(panel: Axes) -> None:
    """With plain labels, since formulas are switched off."""
    panel.set_xscale("log")
    panel.xaxis.set_major_formatter("{x:g}")
    panel.minorticks_off()


def survival(panel: Axes, ws: Workspace, metric: str, label: str = "observed") -> None:
    """The share of samples above each value, with its 95% interval."""
    rows = curve(ws, metric, "observed")
    (line,) = panel.plot(rows.value, rows.share, label=label)
    panel.fill_between(rows.value, rows.low, rows.high, color=line.get_color(), alpha=0.25)
    panel.set(title=metric, xlabel=UNITS.get(metric, "seconds"), ylim=(0, 1))
    if metric not in UNITS and len(rows) > 0:
        log_x(panel)


def curve(ws: Workspace, metric: str, family: str) -> pd.DataFrame:
    query = "select * from fit_curves where metric = ? and family = ? and value > 0 order by value"
    return ws.sql(query, metric, family)


def hourly_load(ws: Workspace, zone: str) -> pd.DataFrame:
    """The seconds covered, seconds played and bytes in each hour of each weekday, Monday first."""
    return ws.sql(
        """select isodow(timezone($1, time)) - 1 as weekday, hour(timezone($1, time)) as hour,
                  sum(covered_s) as covered_s, sum(playing_s) as playing_s, sum(bytes) as bytes
           from load group by all having sum(covered_s) >= 600 order by all""",
        zone,
    )
