"""Builds the jar, and packs it with the launcher. A source distribution has them already."""

import os
import re
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent
# The unpacked archive has the jar where a checkout has the sources.
HAS_SOURCES = (CHECKOUT / "pom.xml").is_file()
PACKED = {
    "jobs/target/lib/playhead.jar" if HAS_SOURCES else "lib/playhead.jar": "lib/playhead.jar",
    "playhead": "playhead",
    "conf": "conf",
    "LICENSE": "LICENSE",
}
IS_PACKED = (HERE / "playhead/home").is_dir()


def launcher_version() -> str:
    """The launcher first builds whatever has changed, and says what it lacks for that."""
    command = "bash", str(CHECKOUT / "playhead"), "--version"
    environment = os.environ | {"PLAYHEAD_CDS": "off"}
    return subprocess.check_output(command, env=environment, text=True).split()[-1]


def version() -> str:
    if not IS_PACKED and not HAS_SOURCES:
        return launcher_version()
    file, pattern = (
        (HERE / "PKG-INFO", r"(?m)^Version: (\S+)")
        if IS_PACKED
        else (CHECKOUT / "pom.xml", r"<version>(.*?)</version>")
    )
    return str(re.findall(pattern, file.read_text(encoding="utf-8"))[0])


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if IS_PACKED:
            return
        launcher_version()
        for source, target in PACKED.items():
            build_data["force_include"][str(CHECKOUT / source)] = f"playhead/home/{target}"
