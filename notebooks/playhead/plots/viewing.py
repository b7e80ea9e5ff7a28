"""How people watch, from the tables of `characterize`."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from playhead.plots.paper import bars, legend, log_both, log_x, panel, panels, styled
from playhead.tables import Tables

UNITS = {"watched_share": "share", "loop_count": "returns"}


def curve(ws: Tables, metric: str, family: str) -> pd.DataFrame:
    query = "select * from fit_curves where metric = ? and family = ? and value > 0 order by value"
    return ws.sql(query, metric, family)


def survival(panel: Axes, ws: Tables, metric: str, label: str = "observed") -> None:
    """Draws the share of samples above each value, with its 95% interval."""
    rows = curve(ws, metric, "observed")
    (line,) = panel.plot(rows.value, rows.share, label=label)
    panel.fill_between(rows.value, rows.low, rows.high, color=line.get_color(), alpha=0.25)
    panel.set(title=metric, xlabel=UNITS.get(metric, "seconds"), ylim=(0, 1))
    if metric not in UNITS and len(rows) > 0:
        log_x(panel)


def hourly_load(ws: Tables, zone: str) -> pd.DataFrame:
    """The seconds covered, seconds played and bytes in each hour of each weekday, Monday first."""
    return ws.sql(
        """select isodow(timezone($1, time)) - 1 as weekday, hour(timezone($1, time)) as hour,
                  sum(covered_s) as covered_s, sum(playing_s) as playing_s, sum(bytes) as bytes
           from load group by all having sum(covered_s) >= 600 order by all""",
        zone,
    )


@styled
def distributions(ws: Tables) -> Figure:
    """Each metric's survival curve, with its best fit."""
    best = ws.sql("from fits where best and metric != 'popularity' order by metric")
    figure, all_axes = panels(len(best), 4, 2.1)
    for axes, metric, family in zip(all_axes, best.metric, best.family, strict=True):
        survival(axes, ws, metric)
        fitted = curve(ws, metric, family)
        axes.plot(fitted.value, fitted.share, "--", label=family if len(fitted) else "no fit")
        axes.legend(fontsize="small")
    return figure


@styled
def popularity(ws: Tables) -> Figure:
    """The videos' shares of the sessions by rank, with the fitted laws."""
    figure, axes = panel(title="Popularity", xlabel="rank", ylabel="share of sessions")
    ranks = ws.sql("from fit_curves where metric = 'popularity' order by family, value")
    for family, rows in ranks.groupby("family"):
        axes.plot(rows.value, rows.share, "o" if family == "observed" else "-", label=family)
    if len(ranks):
        log_both(axes)
    legend(axes)
    return figure


@styled
def retention(ws: Tables, video: str | None = None) -> Figure:
    """Inside one video, by default the most watched. Shading marks what goes beyond chance."""
    video = video or next(iter(ws.sql("from videos order by sessions desc, video").video), "")
    stretches = ws.sql(
        """select from_s / 60 as minute, s.sessions / v.sessions as retention, replays, exits
           from segments s join videos v using (video) where video = ? order by from_s""",
        video,
    )
    figure, (top, bottom) = panels(2, 1, 1.8)
    bottom.sharex(top)
    top.plot(stretches.minute, stretches.retention)
    top.set(title=video, ylabel="retention")
    bottom.plot(stretches.minute, stretches.replays, label="replays")
    bottom.plot(stretches.minute, stretches.exits, "--", label="sessions that end here")
    bottom.set(xlabel="minute of the video", ylabel="count")
    bottom.legend()
    for axes, table in [(top, "dropoffs"), (bottom, "hotspots")]:
        spots = ws.sql(f"from {table} where significant and video = ?", video)
        for start, end in zip(spots.from_s, spots.to_s, strict=True):
            axes.axvspan(start / 60, end / 60, color="orange", alpha=0.3)
    return figure


@styled
def streams(ws: Tables, zone: str = "UTC") -> Figure:
    """Concurrent streams over time."""
    figure, axes = panel(title="Streams over time", xlabel=zone, ylabel="streams")
    timeline = ws.sql("select timezone(?, time) as local, * from timeline order by time", zone)
    axes.plot(timeline.local, timeline.peak_streams, label="peak")
    axes.plot(timeline.local, timeline.mean_streams, "--", label="mean")
    axes.tick_params("x", labelrotation=30)
    legend(axes)
    return figure


@styled
def week(ws: Tables, zone: str = "UTC") -> Figure:
    """Traffic by hour and weekday."""
    figure, axes = panel(title="Traffic by hour and weekday", xlabel=f"hour ({zone})")
    hours = hourly_load(ws, zone)
    hours["mbit"] = 8e-6 * hours.bytes / hours.covered_s
    cells = hours.pivot_table(index="weekday", columns="hour", values="mbit")
    cells = cells.reindex(index=range(7), columns=range(24)).astype(float)
    figure.colorbar(axes.imshow(cells, aspect="auto", cmap="viridis_r"), label="Mbit/s")
    axes.set_yticks(range(7), ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"])
    return figure


@styled
def renditions(ws: Tables) -> Figure:
    """Each rendition's share of the requests, the bytes and the footprint."""
    amounts = ws.table("ladder").set_index("rendition")[["requests", "bytes", "footprint_bytes"]]
    return bars((amounts / amounts.sum()).T, stacked=True, xlabel="share", title="Renditions")
