"""Other programs read the tables alike."""

import duckdb
import fastparquet
import pandas as pd
import polars
import pyarrow.parquet


def plain(frame):
    """Columns as lists of Python's own values. Times are microseconds, and maps are left out."""
    columns = {}
    for name in frame.columns.difference(["parameters", "point", "low", "high"]):
        column = frame[name]
        if pd.api.types.is_datetime64_any_dtype(column):
            column = (pd.to_datetime(column, utc=True) - pd.Timestamp(0, tz="UTC")).dt.as_unit("us")
        columns[name] = [None if pd.isna(value) else value for value in column.tolist()]
    return columns


def exact(table):
    """By default, whole numbers with a null among them become floats, which round digests."""
    return plain(table.to_pandas(integer_object_nulls=True))


def test_pyarrow_fastparquet_duckdb_and_polars_agree(real):
    files = sorted(real[1].glob("*/*.parquet"))
    assert len(files) > 15
    for file in files:
        expected = exact(pyarrow.parquet.read_table(file))
        with file.open("rb") as content:
            assert plain(fastparquet.ParquetFile(content).to_pandas()) == expected, file
        assert plain(duckdb.read_parquet(str(file)).df()) == expected, file
        assert exact(polars.read_parquet(file).to_arrow()) == expected, file


def test_every_column_has_statistics(real):
    query = "select path_in_schema from parquet_metadata(?) where stats_null_count is null"
    assert duckdb.execute(query, [str(real[1] / "*/*.parquet")]).fetchall() == []
