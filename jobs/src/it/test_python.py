"""The Python package, installed outside the checkout. Each program is a process of its own."""

import os
import re
import sys
import textwrap

import pytest

from product import ROOT, playhead, rows, run


@pytest.fixture
def python(installed, tmp_path):
    def execute(program, *arguments):
        (tmp_path / "program.py").write_text(textwrap.dedent(program))
        environment = os.environ | installed
        return run(sys.executable, "program.py", *arguments, cwd=tmp_path, env=environment)

    return execute


def test_the_documented_program_gives_the_commands_counts(python, installed, tmp_path):
    (program,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL
    )
    done = python(program + "plots.objects(ws).savefig('objects.svg')")
    assert "pic:alpha=0.3" in done.stdout
    assert "Simulating" in done.stderr or "Reading" in done.stderr
    assert b"/Type3" not in (tmp_path / "misses.pdf").read_bytes()
    assert "</text>" in (tmp_path / "objects.svg").read_text()

    command = "playhead run lectures.csv -o again --policies lru,abm --sizes 3%,10%"
    run(*command.split(), cwd=tmp_path, env=os.environ | installed)
    counts = "label, size, scenario, requests, misses"
    expected = set(rows(tmp_path / "again", "results", counts))
    assert len(expected) == 4
    assert expected <= set(rows(tmp_path / "out", "results", counts))


def test_reading_tables_starts_no_jvm(python, demo):
    program = """
        import sys
        import playhead
        from playhead import plots

        ws = playhead.open(sys.argv[1])
        plots.popularity(ws)
        assert "pyspark" not in sys.modules
        print(len(ws.table("sessions")))
        """
    assert int(python(program, demo).stdout) == len(rows(demo, "sessions"))


def test_the_callers_session_serves_frames_errors_and_an_interrupt(python, logs, reference):
    program = """
        import signal, sys
        import pandas as pd, pytest
        from pyspark.sql import SparkSession
        import playhead

        builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
        spark = builder.getOrCreate()
        logs = sys.argv[1:]
        for name, frame in {
            "pandas": pd.concat(map(pd.read_csv, logs)),
            "spark": spark.read.csv(logs, header=True),
        }.items():
            ws = playhead.ingest(frame, name)
            print(ws.simulate("lru", 0.1).misses.item())
        assert playhead.spark() is spark

        with pytest.raises(playhead.InputError) as refusal:
            ws.simulate("lur")
        print(refusal.value)

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(3)
        with pytest.raises(KeyboardInterrupt):
            ws.simulate("forecast", range(1000, 50_000, 100))
        assert list(ws.table("results").label) == ["lru"]
        assert list(ws.simulate("fifo", [1, 1.0])["size"]) == ["1", "100%"]
        assert spark.range(3).count() == 3
        """
    from_pandas, from_spark, refusal = python(program, *logs).stdout.splitlines()
    results = rows(reference, "results", "label, size, misses")
    assert ("lru", "10%", int(from_pandas)) in results
    assert from_spark == from_pandas
    assert (
        f"error: {refusal}" in playhead("simulate", reference, "--policies", "lur", status=2).stderr
    )
