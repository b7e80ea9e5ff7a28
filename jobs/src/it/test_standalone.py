"""On a cluster that shares only HDFS, each command gives the launcher's results."""

import re
import shutil

import pytest

from product import DATA, QUICK, await_while_running, digests, playhead, start
from standalone import Cluster, kill

TUNE = ["--policy", "abm", "--grid", "threshold=0:0.05:0.005", "--sizes", "5%"]
# The small sample makes it search as it would on a large log.
ADVISE = ["--target-miss", "0.6", "--servers", "nginx", "--policies", "lru"]
ADVISE += ["--set", "simulate.search-objects=3000"]
TRACE = ["--format", "oracle-general", "-o"]
WITH_PATHS = ("inputs", "rejects")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("standalone")) as running:
        running.start()
        yield running


@pytest.fixture(scope="module")
def both(cluster, logs, tmp_path_factory):
    """The same logs of players and of a server, run by the launcher and by the cluster."""
    folder = tmp_path_factory.mktemp("launcher")
    (folder / "logs").mkdir()
    for log in [*logs, DATA / "nginx-hls/access.log"]:
        shutil.copy(log, folder / "logs")
    playhead("run", folder / "logs", "-o", folder / "out", *QUICK)
    cluster.files("-put", folder / "logs", f"{cluster.hdfs}/logs")
    cluster.playhead("run", f"{cluster.hdfs}/logs", "-o", f"{cluster.hdfs}/out", *QUICK)
    return folder / "out", f"{cluster.hdfs}/out"


def assert_equal_tables(cluster, both, copy):
    local, remote = both
    cluster.files("-get", remote, copy)
    assert digests(copy, without=WITH_PATHS) == digests(local, without=WITH_PATHS)


def test_run_and_advise(cluster, both, tmp_path):
    local, remote = both
    expected = playhead("advise", local, *ADVISE)
    assert "on a sample" in expected.stderr
    cluster.playhead("advise", remote, *ADVISE)
    assert_equal_tables(cluster, both, tmp_path / "copy")


def test_an_export_lands_on_the_drivers_disk(cluster, both, tmp_path):
    local, remote = both
    playhead("export", local, *TRACE, tmp_path / "trace.bin")
    cluster.playhead("export", remote, *TRACE, "trace.bin")
    (written,) = cluster.folder.glob("disks/*/**/trace.bin")
    assert written.parent == cluster.disk("driver")
    assert written.read_bytes() == (tmp_path / "trace.bin").read_bytes()


def test_a_workspace_or_a_log_that_only_the_driver_sees_is_refused(cluster, logs):
    shutil.copy(logs[0], cluster.disk("driver") / "mine.csv")
    for arguments, name in [
        (["ingest", "mine.csv", "-o", f"{cluster.hdfs}/refused"], "mine.csv"),
        (["generate", "--workload", "lecture", "-o", "out"], "out"),
    ]:
        refusal = cluster.playhead(*arguments, status=2).stderr
        assert f"{cluster.local / name} is on the driver's own disk" in refusal


def test_tune_survives_a_killed_worker(cluster, both, tmp_path):
    """It comes last, since the worker stays dead."""
    local, remote = both
    playhead("tune", local, *TUNE)
    log = tmp_path / "spark.log"
    log.touch()
    shell = ["bash", "-c", 'exec "$@" 2>"$0"', log]
    with start(*shell, *cluster.command("tune", remote, *TUNE), env=cluster.environment) as process:
        # Each executor then has a task, and has yet to fetch the trace.
        await_while_running(
            process, lambda: "Starting task 1.0" in log.read_text().partition("Tuning")[2]
        )
        kill(cluster.workers[0])
        process.communicate(timeout=600)
    assert process.returncode == 0, log.read_text()[-3000:]
    assert re.search(r"Starting task \d+\.1 ", log.read_text()), "No task ran a second time"
    assert_equal_tables(cluster, both, tmp_path / "copy")
