"""The jobs that work on a workspace."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from playhead.calls import Option, Place, Scalar, call, place
from playhead.tables import Tables

Names = str | Iterable[str] | None
Sizes = str | float | Iterable[str | float] | None


class Workspace(Tables):
    """A folder of tables, with a method for each command that adds to them.

    Further keywords are the command's flags: `warmup="2h"` is `--warmup 2h`, and
    `set={"seed": 2}` is `--set seed=2`. A size is a text as on the command line, a whole number of
    blocks, or a share of the footprint as a float up to 1.0.
    """

    def traffic(self, **options: Option) -> pd.DataFrame:
        """Finds what the servers did. Returns the table `service`."""
        return self._table_after("service", "traffic", **options)

    def characterize(
        self, *, include: Names = None, exclude: Names = None, **options: Option
    ) -> pd.DataFrame:
        """Derives the statistics of viewing and of objects. Returns the table `fits`.

        The filters are rules such as `"course=^cs"`, on course, video or server.
        """
        options |= {"include": include, "exclude": exclude}
        return self._table_after("fits", "characterize", **options)

    def simulate(
        self, policies: Names = None, sizes: Sizes = None, **options: Option
    ) -> pd.DataFrame:
        """Returns this run's rows of `results`, or with `shared` those of `tiers`."""
        result = self._call("simulate", policies=policies, sizes=sizes, **options)
        return pd.DataFrame(result.get("tiers") or result["results"])

    def tune(
        self,
        policy: str | None = None,
        grid: str | Mapping[str, Scalar | Iterable[Scalar]] | None = None,
        sizes: Sizes = None,
        **options: Option,
    ) -> pd.DataFrame:
        """Returns this search's rows of `tuning`, with a column for each parameter of the grid.

        The grid has values or a range such as `"0:0.05:0.01"` for each, or names a file. The table
        `gains` tells whether the best is really better than the default.
        """
        found = self._call("tune", policy=policy, grid=grid, sizes=sizes, **options)["tuning"]
        searched = [verdict["size"] for verdict in found["verdicts"]]
        query = "from tuning where policy = ? and list_contains(?, size)"
        rows = self.sql(query, found["policy"], searched)
        return rows.join(pd.DataFrame(rows.point.tolist()), rsuffix="_value")

    def calibrate(self, servers: Names = None, **options: Option) -> pd.DataFrame:
        """Fits the servers' models to the logged hits. Returns the table `calibration`."""
        return self._table_after("calibration", "calibrate", servers=servers, **options)

    def advise(
        self, target_miss: float | None = None, servers: Names = None, **options: Option
    ) -> pd.DataFrame:
        """Returns the table `advice`. `configurations` has the settings, and `changes` the list."""
        options |= {"target_miss": target_miss, "servers": servers}
        return self._table_after("advice", "advise", **options)

    def capacity(self, memory: Sizes = None, **options: Option) -> pd.DataFrame:
        """Returns this run's rows of `capacity`."""
        return pd.DataFrame(self._call("capacity", memory=memory, **options)["capacity"])

    def prefetch(self, latency: Names = None, **options: Option) -> pd.DataFrame:
        """Returns the table `prefetch`."""
        return self._table_after("prefetch", "prefetch", latency=latency, **options)

    def forget(self, *, viewer: Names = None, **options: Option) -> pd.DataFrame:
        """Erases lines by `viewer`, `before` or `keep`. Returns one row of counts."""
        return pd.DataFrame([self._call("forget", viewer=viewer, **options)["erased"]])

    def report(self, **options: Option) -> Path:
        """Writes the report, and returns its path."""
        return Path(self._call("report", **options)["report"])

    def export(self, output: Place, **options: Option) -> Path:
        """Writes a `table` as CSV, or with `format="oracle-general"` the trace."""
        self._call("export", output=place(output), **options)
        return Path(place(output))

    def _table_after(self, name: str, command: str, /, **options: Option) -> pd.DataFrame:
        self._call(command, **options)
        return self.table(name)

    def _call(self, command: str, /, **options: Option) -> dict[str, Any]:
        return call(command, str(self.path), **options)
