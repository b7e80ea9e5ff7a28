"""A Spark master with two workers, and an HDFS, on loopback.

The workers and the driver each have a mount namespace, in which one folder is theirs alone.
"""

import contextlib
import json
import os
import signal
import socket
import subprocess
import time
import urllib.request

import psutil

import sparks
from product import JAR, SHORT_RUN, run, words

HOME = sparks.home("4.1")
JAVA_OPTIONS = " ".join(SHORT_RUN)
CLASS = HOME / "bin/spark-class"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while True:
        with contextlib.suppress(OSError):
            if condition():
                return
        assert time.monotonic() < deadline
        time.sleep(0.2)


def kill(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(process.pid)
        for member in [parent, *parent.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                member.send_signal(signal.SIGKILL)
    process.wait()


class Cluster(contextlib.ExitStack):
    """`local` is the path that differs. The driver's files there are in `disk("driver")`."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder
        self.local = folder / "local"
        self.local.mkdir()
        self.environment = sparks.environment("4.1") | {
            "SPARK_LOCAL_DIRS": str(self.local),
            "SPARK_DAEMON_JAVA_OPTS": f"{JAVA_OPTIONS} -Dspark.master.rest.enabled=false",
        }
        self.hdfs = f"hdfs://127.0.0.1:{free_port()}"
        self.master = f"spark://127.0.0.1:{free_port()}"
        self.status_port = free_port()
        self.workers = []

    def start(self):
        jars = ":".join(words(f"{HOME}/jars/*", *sparks.hdfs_jars()))
        source = os.path.join(os.path.dirname(__file__), "MiniHdfs.java")
        java = ["java", *SHORT_RUN, "-Xmx1g", "-cp", jars, source]
        self.launch("hdfs", *java, self.folder / "hdfs", self.hdfs.rsplit(":", 1)[1])
        address = ["--host", "127.0.0.1", "--port", self.master.rsplit(":", 1)[1]]
        master = [CLASS, "org.apache.spark.deploy.master.Master", *address]
        self.launch("master", *self.apart("master"), *master, "--webui-port", self.status_port)
        wait_for(self.status)
        worker = [CLASS, "org.apache.spark.deploy.worker.Worker", "--host", "127.0.0.1"]
        worker += ["--cores", 1, "--memory", "1g", "--work-dir", self.local, "--webui-port", 0]
        for name in ("one", "two"):
            self.workers.append(self.launch(name, *self.apart(name), *worker, self.master))
        wait_for(lambda: self.status()["aliveworkers"] == 2)
        wait_for((self.folder / "hdfs/ready").exists)

    def launch(self, name, *command):
        log = self.enter_context((self.folder / f"{name}.log").open("w"))
        process = subprocess.Popen(
            words(*command), stdout=log, stderr=subprocess.STDOUT, env=self.environment
        )
        self.callback(kill, process)
        return process

    def status(self):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{self.status_port}/json/") as page:
            return json.load(page)

    def disk(self, name):
        disk = self.folder / "disks" / name
        disk.mkdir(parents=True, exist_ok=True)
        return disk

    def apart(self, name):
        user = [] if os.geteuid() == 0 else ["--map-root-user"]
        script = 'mount --bind "$0" "$1" && cd "$1" && shift && exec "$@"'
        return ["unshare", *user, "--mount", "sh", "-c", script, self.disk(name), self.local]

    def command(self, *arguments):
        settings = {
            "spark.driver.host": "127.0.0.1",
            "spark.ui.enabled": "false",
            "spark.cores.max": 2,
            # Spark takes executors with one address to share their disks.
            "spark.shuffle.readHostLocalDisk": "false",
            "spark.scheduler.minRegisteredResourcesRatio": 1,
            "spark.executor.extraJavaOptions": f"{JAVA_OPTIONS} -Djava.io.tmpdir={self.local}",
        }
        options = [f"--conf={key}={value}" for key, value in settings.items()]
        submit = [HOME / "bin/spark-submit", "--master", self.master, *options]
        return [*self.apart("driver"), *submit, JAR, *arguments]

    def playhead(self, *arguments, **options):
        return run(*self.command(*arguments), env=self.environment, **options)

    def files(self, *arguments):
        """Hadoop's own shell."""
        (self.folder / "core-site.xml").write_text("<configuration/>")
        shell = ["java", *SHORT_RUN, "-cp", f"{HOME}/jars/*:{self.folder}"]
        run(*shell, "org.apache.hadoop.fs.FsShell", *arguments)
