"""Positions are recovered from the log that a real nginx writes while ffmpeg plays from it."""

import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

from product import await_while_running, playhead, rows, run, start

FFMPEG = ["ffmpeg", "-nostdin", "-loglevel", "error"]
SEGMENT = 2
LENGTH = 120
# The stretches that each viewer plays, in real time. All watch at once, from one address.
VIEWS = {
    "hls": [[(0, 12)], [(30, 40), (90, 100)]],
    "dash": [[(0, 16)], [(60, 70), (20, 30)]],
}
MANIFESTS = {"hls": "index.m3u8", "dash": "index.mpd"}


def cut(root):
    source = ["-f", "lavfi", "-i", f"testsrc=duration={LENGTH}:size=64x48:rate=5"]
    source += ["-c:v", "libx264", "-preset", "ultrafast", "-pix_fmt", "yuv420p", "-g", 5 * SEGMENT]
    options = {
        "hls": ["-hls_time", SEGMENT, "-hls_playlist_type", "vod"],
        "dash": ["-seg_duration", SEGMENT],
    }
    for kind, manifest in MANIFESTS.items():
        (root / f"talk-{kind}").mkdir()
        run(*FFMPEG, *source, *options[kind], root / f"talk-{kind}" / manifest)


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def watch(url, stretches):
    for first, last in stretches:
        play = ["-ss", first, "-t", last - first] if first else ["-t", last]
        agent = ["-user_agent", f"viewer-{stretches[0][0]}", "-analyzeduration", 1]
        run(*FFMPEG, "-re", *agent, *play, "-i", url, "-f", "null", "-")


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    root = tmp_path_factory.mktemp("nginx")
    cut(root)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    (root / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid nginx.pid; events {{}}
        http {{
          {" ".join(f"{spool}_temp_path {spool};" for spool in spools)}
          server {{ listen 127.0.0.1:{port}; root {root}; access_log access.log combined; }}
        }}""")
    with start("nginx", "-p", root, "-c", "nginx.conf", "-e", "stderr") as nginx:
        try:
            await_while_running(nginx, lambda: listening(port))
            views = [
                (f"http://127.0.0.1:{port}/talk-{kind}/{MANIFESTS[kind]}", stretches)
                for kind, viewers in VIEWS.items()
                for stretches in viewers
            ]
            with ThreadPoolExecutor(len(views)) as viewers:
                list(viewers.map(lambda view: watch(*view), views))
        finally:
            nginx.terminate()
    return root / "access.log"


def test_each_stretch_that_ffmpeg_played_is_a_play(log, tmp_path):
    playhead("ingest", log, "-o", tmp_path, "--segment-seconds", SEGMENT)
    assert rows(tmp_path, "rejects") == []
    sessions = {kind: {} for kind in VIEWS}
    for video, session, _, *stretch in sorted(
        rows(tmp_path, "plays", "video, session, index, from_s, to_s")
    ):
        played = sessions[video.removeprefix("talk-")].setdefault(session, [])
        # Before it seeks, ffmpeg fetches the first segments to learn the codec.
        if stretch[1] > 3 * SEGMENT:
            played.append(stretch)
    for kind, viewers in VIEWS.items():
        found = sorted(sessions[kind].values())
        assert [len(played) for played in found] == [len(known) for known in viewers], found
        for played, known in zip(found, viewers, strict=True):
            for (start_s, end_s), (first, last) in zip(played, known, strict=True):
                assert first - SEGMENT <= start_s <= first, found
                # The log has whole seconds, and ffmpeg reads a little ahead of what it decodes.
                assert last - SEGMENT <= end_s <= last + 2 * SEGMENT, found
