"""Which policy misses least, from the tables of `simulate`."""

from collections.abc import Iterable

import pandas as pd
from matplotlib.figure import Figure

from playhead.plots.paper import GIB, MARKERS, bars, legend, panel, styled
from playhead.tables import Tables


def simulations(ws: Tables, scenario: str | None = None) -> pd.DataFrame:
    """The rows of `results` in one scenario, by default the fullest, without those of searches."""
    rows = ws.sql("""from results semi join bandwidth using (policy, parameters, size, scenario)
                     order by size_blocks, label""")
    return rows[rows.scenario == (scenario or rows.scenario.mode().iloc[0])]


@styled
def miss_ratios(
    ws: Tables, policies: Iterable[str] | None = None, scenario: str | None = None
) -> Figure:
    """Misses against size, by default of LRU and of the four that miss least."""
    figure, axes = panel(
        title="Misses against size", xlabel="cache size (GiB)", ylabel="miss ratio"
    )
    cells = simulations(ws, scenario)
    shown = policies or [*cells.groupby("label").miss_ratio.mean().nsmallest(4).index, "lru"]
    for number, (label, rows) in enumerate(cells[cells.label.isin(list(shown))].groupby("label")):
        marker = MARKERS[number % len(MARKERS)]
        axes.plot(rows.size_bytes / GIB, rows.miss_ratio, marker=marker, label=label)
    if (cells.scenario == "none").all() and "lru_curve" in ws.tables:
        curve = ws.sql("from lru_curve order by size_blocks")
        curve = curve[curve.size_blocks.between(cells.size_blocks.min(), cells.size_blocks.max())]
        axes.plot(curve.size_bytes / GIB, curve.miss_ratio, "k:", label="LRU at every size")
    legend(axes)
    return figure


def _at_size(ws: Tables, size: str | None, scenario: str | None) -> tuple[str, pd.DataFrame]:
    cells = simulations(ws, scenario)
    chosen = size or str(cells["size"].iloc[len(cells) // 2])
    return chosen, cells[cells["size"] == chosen].set_index("label").sort_values("peak_bandwidth")


@styled
def origin_load(ws: Tables, size: str | None = None, scenario: str | None = None) -> Figure:
    """Each policy's traffic from the origin at one size, by default the middle one."""
    size, rows = _at_size(ws, size, scenario)
    megabits = rows[["peak_bandwidth", "p95_bandwidth", "mean_bandwidth"]] * 8 / 1e6
    megabits.columns = pd.Index(["peak", "95th percentile", "mean"])
    return bars(megabits, xlabel="Mbit/s", title=f"Origin traffic, with a cache of {size}")


@styled
def miss_causes(ws: Tables, size: str | None = None, scenario: str | None = None) -> Figure:
    """Each policy's misses by cause at one size."""
    size, rows = _at_size(ws, size, scenario)
    causes = rows.filter(regex="^(first|expired|not_admitted|evicted)_misses$").dropna()
    shares = causes.astype(float).div(rows.requests, axis="index")
    shares = shares.rename(columns=lambda name: name.removesuffix("_misses").replace("_", " "))
    title = f"Misses by cause, with a cache of {size}"
    return bars(shares, stacked=True, xlabel="share of requests", title=title)
