"""One jar on every supported Spark."""

import re

import pytest

import sparks
from product import JAR, QUICK, ROOT, digests, rows, run

LOCAL = ["--master", "local[2]", "--conf", "spark.ui.enabled=false"]
TEST_CLASSES = ROOT / "jobs/target/test-classes"
each_spark = pytest.mark.parametrize("version", sparks.RELEASES)


@each_spark
def test_all_that_the_jar_calls_is_there(version):
    path = f"{sparks.home(version)}/jars/*:{JAR}:{TEST_CLASSES}"
    assert run("java", "-cp", path, "dev.playhead.LinkCheck", JAR).stdout == ""


@each_spark
def test_real_logs_give_the_launchers_tables_as_a_proxy_user(version, real, tmp_path):
    """The file system `owned` is the local one, and refuses all users but `viewer`."""
    logs, expected = real
    owned = "spark.hadoop.fs.owned.impl=dev.playhead.workspace.OwnedFiles"
    proxy = ["--proxy-user", "viewer", "--driver-class-path", TEST_CLASSES, "--conf", owned]
    command = ["run", f"owned://{logs}", "-o", f"owned://{tmp_path}", *QUICK]
    sparks.submit(version, *LOCAL, *proxy, JAR, *command)
    named = ("inputs", "rejects")
    assert digests(tmp_path, without=named) == digests(expected, without=named)


@each_spark
def test_the_documented_pyspark_program(version, logs, reference, tmp_path):
    page = (ROOT / "docs/api.md").read_text()
    (program,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "example.py").write_text(program)
    (tmp_path / "logs").mkdir()
    for log in logs:
        (tmp_path / "logs" / log.name).symlink_to(log)
    done = sparks.submit(version, *LOCAL, "--jars", JAR, "example.py", cwd=tmp_path)
    counts = "label, size, requests, misses"
    (lru,) = [row for row in rows(reference, "results", counts) if row[:2] == ("lru", "10%")]
    assert lru in rows(tmp_path / "out", "results", counts)
    assert str(lru[3]) in done.stdout
    assert "threshold=" in done.stdout
