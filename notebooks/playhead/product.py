"""Finds the launcher and the jar: in the installed package, the archive or the checkout."""

import importlib.util
import os
import subprocess
import sys
from pathlib import Path

PACKED = Path(__file__).with_name("home")
HOME = PACKED if PACKED.is_dir() else Path(__file__).resolve().parents[2]


def jar() -> Path:
    if not (HOME / "pom.xml").is_file():
        return HOME / "lib/playhead.jar"
    # In a checkout the launcher builds whatever has changed.
    launcher = "bash", str(HOME / "playhead"), "--version"
    subprocess.run(launcher, check=True, stdout=subprocess.DEVNULL)
    return HOME / "jobs/target/lib/playhead.jar"


def jvm_options() -> list[str]:
    """Those of the launcher."""
    lines = (HOME / "conf/jvm.options").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.startswith("-")]


def main() -> None:
    """The command `playhead`: the launcher, with the Spark of pyspark."""
    if HOME == PACKED:
        pyspark = importlib.util.find_spec("pyspark")
        if pyspark is None or pyspark.origin is None:
            sys.exit("error: Spark was not found. Run: pip install pyspark")
        os.environ["PLAYHEAD_SPARK_JARS"] = str(Path(pyspark.origin).with_name("jars"))
        # The archive would be a file in the package that pip does not know of.
        os.environ["PLAYHEAD_CDS"] = "off"
    os.environ["PLAYHEAD_CALLED_AS"] = sys.argv[0]
    os.execvp("bash", ["bash", str(HOME / "playhead"), *sys.argv[1:]])
