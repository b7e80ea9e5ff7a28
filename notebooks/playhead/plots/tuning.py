"""Searches of a policy's parameters, from the tables of `tune`."""

from matplotlib.figure import Figure

from playhead.plots.paper import legend, panel, panels, styled
from playhead.tables import Tables

SYMBOLS = {"threshold": "δ*", "alpha": "α", "window": "W (s)"}


@styled
def deltas(ws: Tables) -> Figure:
    """The videos' looping indicators. A threshold matters only where it separates them."""
    labels = {"xlabel": "δ over the whole log", "ylabel": "videos at or below it"}
    figure, axes = panel(title="δ by video", **labels)
    rows = ws.sql("select delta from videos where sessions > 0 order by delta")
    axes.plot(rows.delta, rows.index + 1, drawstyle="steps-post", marker=".")
    return figure


@styled
def sensitivity(ws: Tables, policy: str, parameter: str) -> Figure:
    """The best miss ratio at each value of a parameter, in the log's early part and in its late."""
    figure, axes = panel(
        title=policy, xlabel=SYMBOLS.get(parameter, parameter), ylabel="miss ratio"
    )
    points = ws.sql(
        """select size, point[?] as value, min(early_miss_ratio) as early,
                  min(late_miss_ratio) as late
           from tuning where policy = ? and portion = 1 group by size, value order by value""",
        parameter,
        policy,
    ).dropna(subset="value")
    for size, rows in points.groupby("size"):
        (line,) = axes.plot(rows.value, rows.early, "o-", label=f"{size}, early part")
        axes.plot(rows.value, rows.late, "s--", color=line.get_color(), label=f"{size}, late part")
    legend(axes)
    return figure


@styled
def heat_map(ws: Tables, policy: str = "abm", x: str = "threshold", y: str = "window") -> Figure:
    """The miss ratio over two parameters, with a panel for each size."""
    query = """select size, point[?] as x, point[?] as y, miss_ratio
               from tuning where policy = ? and portion = 1"""
    sizes = ws.sql(query, x, y, policy).dropna().groupby("size")
    figure, all_axes = panels(len(sizes), 1, 3.2)
    for axes, (size, rows) in zip(all_axes, sizes, strict=True):
        cells = rows.pivot_table(index="y", columns="x", values="miss_ratio")
        figure.colorbar(axes.imshow(cells, origin="lower", aspect="auto"), label="miss ratio")
        axes.set_xticks(range(cells.shape[1]), [f"{value:g}" for value in cells.columns])
        axes.set_yticks(range(cells.shape[0]), [f"{value:g}" for value in cells.index])
        axes.set(
            title=f"With a cache of {size}", xlabel=SYMBOLS.get(x, x), ylabel=SYMBOLS.get(y, y)
        )
    return figure


@styled
def gains(ws: Tables) -> Figure:
    """What each period gains with the setting that was best on all before it."""
    labels = {"xlabel": "UTC", "ylabel": "% below the default's score"}
    figure, axes = panel(title="Gain in each period", **labels)
    periods = ws.sql("""
        select policy || ' at ' || size as search, end_time, 1 - score / default_score as gain
        from validation order by end_time""")
    for search, rows in periods.groupby("search"):
        axes.plot(rows.end_time, 100 * rows.gain, "o-", label=search)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.tick_params("x", labelrotation=30)
    legend(axes)
    return figure
