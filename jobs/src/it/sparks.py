"""The Sparks of PyPI, each in a folder of its own, the docs' packages for S3, and an HDFS."""

import functools
import importlib.metadata
import os
import re
import sys
from pathlib import Path

from product import ROOT, run

RELEASES = {"3.5": "3.5.10", "4.0": "4.0.5", "4.1": "4.1.4"}
STORE = Path(sys.prefix) / "sparks"


def home(version):
    # The notebooks' requirements bring one of them.
    notebooks = importlib.metadata.distribution("pyspark")
    if notebooks.version == RELEASES[version]:
        return Path(notebooks.locate_file("pyspark"))
    folder = STORE / RELEASES[version]
    if not (folder / "installed").exists():
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--no-deps"]
        run(*pip, "--upgrade", "--target", folder, f"pyspark=={RELEASES[version]}")
        (folder / "installed").touch()
    return folder / "pyspark"


def environment(version):
    return os.environ | {
        "SPARK_HOME": str(home(version)),
        "SPARK_SCALA_VERSION": "2.12" if version == "3.5" else "2.13",
        "PYSPARK_PYTHON": sys.executable,
    }


def submit(version, *arguments, **options):
    return run(home(version) / "bin/spark-submit", *arguments, env=environment(version), **options)


@functools.cache
def s3_jars(version):
    page = (ROOT / "docs/deploying.md").read_text()
    (packages,) = re.findall(rf"^\| {version}[^|]*\| `(.*)` \|", page, re.MULTILINE)
    return fetched(packages.split(","))


def hdfs_jars():
    """MiniDFSCluster, of the Hadoop that Spark 4.1 has, and the test libraries that it calls."""
    return fetched(["org.apache.hadoop:hadoop-client-minicluster:3.4.2", "junit:junit:4.13.2"])


def fetched(packages):
    jars = []
    for package in packages:
        jars.append(STORE / "jars" / "{1}-{2}.jar".format(*package.split(":")))
        if not jars[-1].exists():
            copy = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy"
            target = f"-DoutputDirectory={STORE}/jars"
            run("mvn", "-B", "-q", copy, f"-Dartifact={package}", target, cwd=STORE)
    return [str(jar) for jar in jars]


if __name__ == "__main__":
    for release in RELEASES:
        home(release)
        s3_jars(release)
    hdfs_jars()
