"""The notebooks' charts. Each returns a matplotlib figure, which `savefig` writes as PDF or SVG."""

from playhead.plots.caching import miss_causes, miss_ratios, origin_load, simulations
from playhead.plots.comparing import (
    compare_caching,
    compare_hours,
    compare_videos,
    compare_viewing,
    stacked,
)
from playhead.plots.servers import crowds, hit_ratio, logged_misses, traffic
from playhead.plots.traces import objects
from playhead.plots.tuning import deltas, gains, heat_map, sensitivity
from playhead.plots.viewing import distributions, popularity, renditions, retention, streams, week

__all__ = [
    "compare_caching",
    "compare_hours",
    "compare_videos",
    "compare_viewing",
    "crowds",
    "deltas",
    "distributions",
    "gains",
    "heat_map",
    "hit_ratio",
    "logged_misses",
    "miss_causes",
    "miss_ratios",
    "objects",
    "origin_load",
    "popularity",
    "renditions",
    "retention",
    "sensitivity",
    "simulations",
    "stacked",
    "streams",
    "traffic",
    "week",
]
