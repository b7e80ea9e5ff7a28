"""What a user would try first: parse an nginx log with Polars or DuckDB, sort it, write Parquet."""

import sys

import duckdb
import polars as pl

FIELDS = ["client", "time", "video", "file", "status", "bytes", "agent"]
LINE = (
    r'^(\S+) \S+ \S+ \[([^\]]+)\] "GET /vod/([^/]+)/([^? ]+)\S* [^"]*" '
    r'(\d+) (\d+) "[^"]*" "([^"]*)"'
)
TIME = "%d/%b/%Y:%H:%M:%S %z"


def with_polars(log: str, out: str) -> None:
    lines = pl.scan_csv(log, has_header=False, separator="\x01", quote_char=None)
    fields = pl.first().str.extract_groups(LINE).struct.rename_fields(FIELDS).alias("fields")
    lines.select(fields).unnest("fields").with_columns(
        pl.col("time").str.to_datetime(TIME), pl.col("status", "bytes").cast(pl.Int64)
    ).sort("video", "time").sink_parquet(out)


def with_duckdb(log: str, out: str) -> None:
    query = f"""
        select * replace (strptime(time, $time) as time, status::int as status,
                          bytes::int8 as bytes)
        from (select unnest(regexp_extract(line, $line, {FIELDS}))
              from read_csv($log, delim = chr(1), quote = '',
                            columns = {{line: text}}, header = false))
        order by video, time"""
    duckdb.execute(f"copy ({query}) to $out", {"time": TIME, "line": LINE, "log": log, "out": out})


if __name__ == "__main__":
    {"polars": with_polars, "duckdb": with_duckdb}[sys.argv[1]](*sys.argv[2:])
