"""hls.js and dash.js from npm, and scripted viewers who use them in headless Chromium."""

import os
import shutil
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import sync_playwright

from product import run

STORE = Path(sys.prefix) / "players"
PACKAGES = {
    "hls": ("hls.js@1.7.4", "dist/hls.min.js"),
    "dash": ("dashjs@5.2.1", "dist/modern/umd/dash.mediaplayer.min.js"),
}
BUFFER_S = 4
FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
FLAGS += ["--disable-component-update", "--disable-sync", "--mute-audio"]
FLAGS += ["--autoplay-policy=no-user-gesture-required"]


class Viewer(NamedTuple):
    agent: str
    title: str
    # Each is played in real time, with a seek between them.
    stretches: list[tuple[int, int]]
    # From this position on, the player fetches the rendition of this rank, lowest first.
    switches: list[tuple[int, int]]
    # The player sends CMCD.
    reports: bool = False


def library(player):
    package, file = PACKAGES[player]
    script = STORE / f"{package}.js"
    if not script.exists():
        STORE.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=STORE) as scratch:
            run("npm", "pack", "--silent", "--ignore-scripts", package, cwd=scratch)
            with tarfile.open(next(Path(scratch).glob("*.tgz"))) as archive:
                archive.extract(f"package/{file}", scratch, filter="data")
            Path(scratch, "package", file).replace(script)
    return script


def watch(views):
    """Plays each (player, page, manifest, viewer) at once, and returns what each really played."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=FLAGS, chromium_sandbox=os.getuid() != 0
        )
        pages = []
        for player, address, _, viewer in views:
            pages.append(browser.new_page(user_agent=viewer.agent))
            pages[-1].goto(address)
            pages[-1].add_script_tag(path=library(player))
            pages[-1].add_script_tag(path=Path(__file__).with_name("viewer.js"))
        for page, (player, _, manifest, viewer) in zip(pages, views, strict=True):
            script = viewer._asdict() | {"player": player, "url": manifest, "buffer": BUFFER_S}
            page.evaluate("script => { window.watched = watch(script) }", script)
        return [page.evaluate("window.watched") for page in pages]


if __name__ == "__main__":
    for name in PACKAGES:
        library(name)
