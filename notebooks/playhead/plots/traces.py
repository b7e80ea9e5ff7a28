"""What any trace shows, with or without viewers."""

from matplotlib.figure import Figure

from playhead.plots.paper import GIB, log_both, log_x, panels, styled
from playhead.tables import Tables


@styled
def objects(ws: Tables) -> Figure:
    """Reuse in time and in bytes, sizes, popularity and its decay, and the working set."""
    figure, (time, volume, sizes, ranks, ages, working) = panels(6, 3)
    for axes, metric in [(time, "seconds"), (volume, "bytes")]:
        rows = ws.sql("from reuse where metric = ? and value > 0 order by value", metric)
        axes.plot(rows.value, rows.share)
        axes.set(xlabel=f"{metric} between two requests", ylabel="share of repeats", ylim=(0, 1))
        log_x(axes)
    rows = ws.sql("from object_sizes order by bytes")
    sizes.plot(rows.bytes, rows.objects.cumsum() / rows.objects.sum(), ".-")
    sizes.set(xlabel="bytes", ylabel="share of objects", ylim=(0, 1.05))
    log_x(sizes)
    rows = ws.sql("from object_popularity order by rank")
    ranks.plot(rows["rank"], rows.requests)
    ranks.set(xlabel="rank of the object", ylabel="requests")
    log_both(ranks)
    rows = ws.sql("from object_ages where rate > 0 order by from_s")
    ages.plot(rows.until_s, rows.rate, ".-")
    ages.set(xlabel="age (s)", ylabel="requests an hour for each")
    log_both(ages)
    # The log ends within the last step.
    rows = ws.sql("from working_set order by time").iloc[:-1]
    hours = rows.step_s.cumsum() / 3600
    working.plot(hours, rows.bytes / GIB, label="all")
    working.plot(hours, rows.new_bytes / GIB, "--", label="new")
    working.set(xlabel="hours", ylabel="working set (GiB)")
    working.legend()
    return figure
