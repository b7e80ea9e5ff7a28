"""Builds the jar, and packs it with the launcher. A source distribution has them already."""

import os
import re
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent
PACKED = {
    "jobs/target/lib/playhead.jar": "lib/playhead.jar",
    "playhead": "playhead",
    "conf": "conf",
    "LICENSE": "LICENSE",
}
IS_PACKED = (HERE / "playhead/home").is_dir()


def version() -> str:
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
        # The launcher builds whatever has changed, and says what it lacks for that.
        launcher = "bash", str(CHECKOUT / "playhead"), "--version"
        subprocess.run(launcher, check=True, env=os.environ | {"PLAYHEAD_CDS": "off"})
        for source, target in PACKED.items():
            build_data["force_include"][str(CHECKOUT / source)] = f"playhead/home/{target}"
