"""The results depend neither on the cores, nor on the order of files, nor on retries."""

import shutil
import signal

import psutil

import sparks
from product import JAR, QUICK, await_while_running, checkpoints, digests, playhead, run, start

ENVIRONMENT = sparks.environment("4.1")
SUBMIT = [
    sparks.home("4.1") / "bin/spark-submit",
    "--master",
    "local-cluster[2,1,1024]",
    "--conf",
    "spark.scheduler.minRegisteredResourcesRatio=1",
    JAR,
]


def executors(process):
    children = psutil.Process(process.pid).children(recursive=True)
    return [c for c in children if "ExecutorBackend" in str(c.as_dict(["cmdline"]))]


def test_one_core_and_another_order_of_files_give_the_same_tables(logs, reference, tmp_path):
    playhead("run", logs[2], logs[0], logs[1], "-o", tmp_path, "--master", "local[1]", *QUICK)
    assert digests(tmp_path) == digests(reference)


def test_two_executors_under_spark_submit_give_the_same_tables(logs, reference, tmp_path):
    done = run(*SUBMIT, "run", *logs, "-o", tmp_path, *QUICK, env=ENVIRONMENT)
    assert "executor 0" in done.stderr
    assert "executor 1" in done.stderr
    assert digests(tmp_path) == digests(reference)


def test_losing_an_executor_changes_nothing(copy, tmp_path):
    grid = ["--policy", "abm", "--grid", "threshold=0:0.05:0.005", "--sizes", "5%"]
    local = shutil.copytree(copy, tmp_path / "local")
    playhead("tune", local, *grid)
    before = len(checkpoints(copy))
    log = tmp_path / "spark.log"
    shell = ["bash", "-c", 'exec "$@" 2>"$0"', log]
    with start(*shell, *SUBMIT, "tune", copy, *grid, env=ENVIRONMENT) as process:
        await_while_running(process, lambda: len(checkpoints(copy)) > before)
        first, _ = executors(process)
        first.send_signal(signal.SIGKILL)
        process.communicate(timeout=600)
    assert process.returncode == 0, log.read_text()[-3000:]
    assert "Lost task" in log.read_text()
    assert digests(copy) == digests(local)
