"""Several workspaces side by side. Each function takes them by the names that its legend shows."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.figure import Figure

from playhead.plots.paper import GIB, bars, legend, log_x, panel, panels, styled
from playhead.plots.viewing import hourly_load, survival
from playhead.tables import Tables

METRICS = ("session_length", "watched_share", "time_to_seek", "seek_forward")


def stacked(workspaces: Mapping[str, Tables], query: str) -> pd.DataFrame:
    """The query's rows in each, with the workspace's name in front."""
    rows = pd.concat({name: ws.sql(query) for name, ws in workspaces.items()}, names=["workspace"])
    return rows.reset_index(level="workspace")


@styled
def compare_viewing(workspaces: Mapping[str, Tables], metrics: Sequence[str] = METRICS) -> Figure:
    """Survival curves. Where the 95% bands are apart, the audiences differ by more than chance."""
    figure, all_axes = panels(len(metrics), min(4, len(metrics)))
    for axes, metric in zip(all_axes, metrics, strict=True):
        for name, ws in workspaces.items():
            survival(axes, ws, metric, name)
    all_axes[0].legend()
    return figure


@styled
def compare_hours(workspaces: Mapping[str, Tables], zone: str = "UTC") -> Figure:
    """The mean streams by hour of the day."""
    labels = {"xlabel": f"hour ({zone})", "ylabel": "mean streams"}
    figure, axes = panel(title="Streams by hour of the day", **labels)
    for name, ws in workspaces.items():
        hours = hourly_load(ws, zone).groupby("hour").sum()
        axes.plot(hours.index, hours.playing_s / hours.covered_s, "o-", label=name)
    axes.set_ylim(bottom=0)
    legend(axes)
    return figure


@styled
def compare_videos(workspaces: Mapping[str, Tables], videos: int = 10) -> Figure:
    """The videos whose share of the sessions differs most."""
    query = "select video, 100 * sessions / sum(sessions) over () as percent from videos"
    shares = stacked(workspaces, query)
    shares = shares.pivot_table(index="video", columns="workspace", values="percent")
    shares = shares.reindex(columns=list(workspaces)).astype(float).fillna(0)
    moved = (shares.max(axis=1) - shares.min(axis=1)).nlargest(videos).index
    return bars(shares.loc[moved[::-1]], title="Largest changes", xlabel="% of sessions")


@styled
def compare_caching(workspaces: Mapping[str, Tables]) -> Figure:
    """LRU at every size. Sizes are in bytes, since equal shares of two footprints differ."""
    figure, axes = panel(title="LRU at every size", xlabel="cache size (GiB)", ylabel="miss ratio")
    for name, ws in workspaces.items():
        if ws.has("lru_curve", "simulate"):
            curve = ws.sql("""from lru_curve
                where size_bytes >= (select max(size_bytes) / 1000 from lru_curve) order by 1""")
            axes.plot(curve.size_bytes / GIB, curve.miss_ratio, label=name)
            log_x(axes)
    legend(axes)
    return figure
