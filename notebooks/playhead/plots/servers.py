"""What the servers did, from the tables of `traffic`. Shading marks incidents of under a day."""

from matplotlib.figure import Figure

from playhead.plots.paper import bars, legend, panel, styled
from playhead.tables import Tables

STEPS = """
    with step as (select greatest(1, (epoch(max(time) - min(time)) / 60000)::int) * 300 as seconds
                  from traffic)
    select to_timestamp(floor(epoch(time) / seconds) * seconds) as time,
           sum(sent_bytes) * 8e-6 / seconds as sent, sum(origin_bytes) * 8e-6 / seconds as origin,
           sum(hits) filter (kind = 'media') / sum(hits + misses) filter (kind = 'media') as media,
           sum(hits) filter (kind = 'playlist')
               / sum(hits + misses) filter (kind = 'playlist') as playlists
    from traffic, step group by 1, seconds order by 1"""


def _over_time(ws: Tables, columns: list[str], label: str) -> Figure:
    figure, axes = panel(xlabel="UTC", ylabel=label)
    steps = ws.sql(STEPS)
    axes.plot(steps.time, steps[columns].astype(float), label=columns)
    short = ws.sql("from incidents where until_time - from_time < interval 1 day")
    for start, end in zip(short.from_time, short.until_time, strict=True):
        axes.axvspan(start, end, color="red", alpha=0.25)
    axes.set_ylim(bottom=0)
    axes.tick_params("x", labelrotation=30)
    legend(axes)
    return figure


@styled
def traffic(ws: Tables) -> Figure:
    """What the servers sent, and what they fetched."""
    return _over_time(ws, ["sent", "origin"], "Mbit/s")


@styled
def hit_ratio(ws: Tables) -> Figure:
    """The logged hit ratio of media and of playlists."""
    return _over_time(ws, ["media", "playlists"], "hit ratio")


@styled
def logged_misses(ws: Tables, videos: int = 12) -> Figure:
    """The videos that cost the most origin traffic, by the cause of the miss."""
    misses = ws.sql("select video, cause, sum(bytes) / 2^30 as gib from logged_misses group by all")
    by_video = misses.pivot_table(index="video", columns="cause", values="gib", fill_value=0)
    costly = by_video.loc[by_video.sum(axis=1).astype(float).nlargest(videos).index[::-1]]
    return bars(costly, stacked=True, xlabel="GiB from the origin")


@styled
def crowds(ws: Tables, videos: int = 4) -> Figure:
    """The viewers at once of the videos that had the most."""
    figure, axes = panel(xlabel="UTC", ylabel="viewers at once")
    peaks = ws.sql(
        """select video, time, peak_viewers from concurrency where video in
           (select video from concurrency group by 1 order by max(peak_viewers) desc, 1 limit ?)""",
        videos,
    )
    for video, rows in peaks.groupby("video"):
        axes.plot(rows.time, rows.peak_viewers, ".", label=str(video))
    axes.set_ylim(bottom=0)
    axes.tick_params("x", labelrotation=30)
    legend(axes)
    return figure
