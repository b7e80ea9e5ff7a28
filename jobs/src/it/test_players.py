"""Titles, sessions and seeks are found in nginx's log of hls.js and dash.js playing in Chromium."""

import json
import re
import socket
from itertools import groupby, pairwise
from operator import itemgetter

import pytest
from players import BUFFER_S, Viewer, watch

from product import await_while_running, playhead, rows, run, start

FFMPEG = ["ffmpeg", "-nostdin", "-loglevel", "error"]
ONE_SIMULATION = ["--policies", "lru", "--sizes", "10%"]
SEGMENT = 2
# How far a player's requests may run ahead of its picture, in seconds.
AHEAD = BUFFER_S + SEGMENT
LARGEST_INIT = 2000
# Each title's length in seconds, and the kbit/s of its video renditions.
TITLES = {"algebra": (180, [160, 420]), "botany": (150, [200, 520])}
BROWSER = "Mozilla/5.0 ({}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{}.0.0.0 Safari/537.36"
VIEWERS = [
    Viewer(BROWSER.format("X11; Linux x86_64", 140), "algebra", [(0, 44)], [(10, 1), (28, 0)]),
    Viewer(
        BROWSER.format("Windows NT 10.0; Win64; x64", 141),
        "algebra",
        [(0, 14), (120, 136), (60, 74)],
        [(124, 1)],
    ),
    Viewer(BROWSER.format("Linux; Android 10; K", 139), "botany", [(0, 20), (90, 114)], [(6, 1)]),
]
# By the link that it has, a viewer who sends CMCD. A segment is about 75 kB.
REPORTERS = {
    link: Viewer(BROWSER.format("X11; Linux x86_64", version), "algebra", [(0, 20)], [], True)
    for link, version in (("fast", 142), ("throttled", 143))
}
RATES = {"fast": "0", "throttled": "16k"}
# Each packaging's player, manifest and log format. Only the JSON log has the byte ranges.
PACKAGINGS = {
    "hls": ("hls", "master.m3u8", "combined"),
    "single": ("hls", "master.m3u8", "ranges"),
    "dash": ("dash", "manifest.mpd", "combined"),
}
RANGES = (
    '{"time":"$time_iso8601","client":"$remote_addr","agent":"$http_user_agent",'
    '"url":"$request_uri","status":$status,"bytes":$body_bytes_sent,"range":"$http_range",'
    '"request_time":$request_time}'
)


def encode(file, length, kbits):
    # Noise that comes and goes gives the segments real and uneven sizes.
    picture = f"testsrc2=d={length}:s=160x90:r=10,noise=alls=30:allf=t:enable='lt(mod(t,2.6),1.5)'"
    command = ["-f", "lavfi", "-i", picture, "-f", "lavfi", "-i", f"anoisesrc=d={length}:seed=1"]
    for rank, kbit in enumerate(kbits):
        command += ["-map", "0:v", f"-b:v:{rank}", f"{kbit}k"]
    command += ["-c:v", "libx264", "-preset", "ultrafast", "-pix_fmt", "yuv420p", "-threads", 1]
    command += ["-g", 10 * SEGMENT, "-map", "1:a", "-c:a", "aac", "-aac_coder", "fast"]
    run(*FFMPEG, *command, "-b:a", "96k", file)


def package(source, packaging, folder):
    hls = ["-hls_time", SEGMENT, "-hls_playlist_type", "vod", "-master_pl_name", "master.m3u8"]
    options = {
        # MPEG-TS, with the sound in each rendition.
        "hls": [
            *["-map", "0:a", *hls, "-var_stream_map", "v:0,a:0,name:low v:1,a:1,name:high"],
            *["-hls_segment_filename", "%v/part%d.ts", "%v/index.m3u8"],
        ],
        "single": [
            *[*hls, "-hls_segment_type", "fmp4", "-hls_flags", "single_file", "-var_stream_map"],
            "v:0,agroup:a,name:low v:1,agroup:a,name:high a:0,agroup:a,name:sound,default:yes",
            *["-hls_segment_filename", "%v.mp4", "%v.m3u8"],
        ],
        "dash": [
            *["-seg_duration", SEGMENT, "-adaptation_sets", "id=0,streams=v id=1,streams=a"],
            "manifest.mpd",
        ],
    }
    folder.mkdir(parents=True)
    run(*FFMPEG, "-i", source, "-c", "copy", "-map", "0", *options[packaging], cwd=folder)


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def configure(root, port):
    spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    logs = [
        f"location /{packaging}/ {{ access_log {packaging}.log {form}; }}"
        for packaging, (_, _, form) in PACKAGINGS.items()
    ]
    logs += [
        f"location /{link}/ {{ alias www/hls/; limit_rate {rate}; access_log links.log ranges; }}"
        for link, rate in RATES.items()
    ]
    (root / "www/index.html").write_text("<!doctype html><title>Player</title><body>")
    (root / "nginx.conf").write_text(f"""
        daemon off; master_process off; pid nginx.pid; events {{}}
        http {{
          {" ".join(f"{spool}_temp_path {spool};" for spool in spools)}
          log_format ranges escape=json '{RANGES}';
          access_log off;
          # Chromium's own cache would hide requests, and cut ranges to what it lacks.
          add_header Cache-Control no-store;
          server {{ listen 127.0.0.1:{port}; root www; {" ".join(logs)} }}
        }}""")


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    """A folder with the site in www, a log for each packaging, and what was played."""
    root = tmp_path_factory.mktemp("players")
    for title, (length, kbits) in TITLES.items():
        encode(root / f"{title}.mp4", length, kbits)
        for packaging in PACKAGINGS:
            package(root / f"{title}.mp4", packaging, root / "www" / packaging / title)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    configure(root, port)
    site = f"http://127.0.0.1:{port}/"
    views = [
        (player, site, f"{site}{packaging}/{viewer.title}/{manifest}", viewer)
        for packaging, (player, manifest, _) in PACKAGINGS.items()
        for viewer in VIEWERS
    ]
    views += [
        ("hls", site, f"{site}{link}/{viewer.title}/master.m3u8", viewer)
        for link, viewer in REPORTERS.items()
    ]
    with start("nginx", "-p", root, "-c", "nginx.conf", "-e", "stderr") as nginx:
        try:
            await_while_running(nginx, lambda: listening(port))
            played = watch(views)
        finally:
            nginx.terminate()
    truth = [
        {"manifest": manifest, **viewer._asdict(), "played": stretches}
        for (_, _, manifest, viewer), stretches in zip(views, played, strict=True)
    ]
    (root / "played.json").write_text(json.dumps(truth, indent=1))
    return root


def fetched(recording, packaging):
    """For each user agent, the segment requests in the order of the log, as (path, bytes)."""
    requests = {viewer.agent: [] for viewer in VIEWERS}
    for line in (recording / f"{packaging}.log").read_text().splitlines():
        if line.startswith("{"):
            url, status, size, agent = itemgetter("url", "status", "bytes", "agent")(
                json.loads(line)
            )
        else:
            url, status, size, agent = re.search(
                r'GET (\S+) \S+ (\d+) (\d+) .*"(.*)"', line
            ).groups()
        assert int(status) in (200, 206), line
        if not url.endswith((".m3u8", ".mpd")):
            requests[agent].append((url, int(size)))
    return requests


def ladder(recording, packaging, title):
    """Each rendition's bitrate as ffmpeg declared it, and whether it is audio."""
    folder = recording / "www" / packaging / title
    text = (folder / PACKAGINGS[packaging][1]).read_text()
    if packaging == "dash":
        found = re.findall(r'<Representation id="(\d)" mimeType="(\w+).*?bandwidth="(\d+)"', text)
        return {name: (int(bitrate), kind == "audio") for name, kind, bitrate in found}
    renditions = {}
    for attributes, name in re.findall(r"STREAM-INF:(.*)\n(low|high)", text):
        # Newer releases of ffmpeg write the average after the peak.
        renditions[name] = (int(re.findall(r"BANDWIDTH=(\d+)", attributes)[-1]), False)
    if packaging == "single":
        # No bitrate is declared for the sound, so its ranges give it.
        sound = (folder / "sound.m3u8").read_text()
        size = sum(map(int, re.findall(r"BYTERANGE:(\d+)", sound)))
        renditions["sound"] = (8 * size / TITLES[title][0], True)
    return renditions


@pytest.mark.parametrize("packaging", PACKAGINGS)
def test_the_players_switched_and_fetched_little_more_than_they_played(recording, packaging):
    requests = fetched(recording, packaging)
    for viewer in VIEWERS:
        picture = [
            (re.search("low|high|stream[01]", url)[0], size)
            for url, size in requests[viewer.agent]
            if size > LARGEST_INIT and not re.search("sound|stream2", url)
        ]
        assert len(list(groupby(name for name, _ in picture))) == 1 + len(viewer.switches)
        played = sum(last - first for first, last in viewer.stretches)
        assert (
            played <= len(picture) * SEGMENT <= played + len(viewer.stretches) * (AHEAD + SEGMENT)
        )
        sizes = [size for _, size in picture]
        assert min(sizes) > 20_000
        assert len(set(sizes)) > len(sizes) / 2


@pytest.mark.parametrize("packaging", PACKAGINGS)
def test_titles_sessions_and_seeks_are_found_with_no_flags(recording, packaging, tmp_path):
    playhead("run", recording / f"{packaging}.log", "-o", tmp_path, *ONE_SIMULATION)
    assert rows(tmp_path, "rejects") == []
    videos = [video for (video,) in rows(tmp_path, "videos", "video")]
    titles = {video: title for video in videos for title in TITLES if title in video}
    assert len(videos) == len(TITLES) and sorted(titles.values()) == sorted(TITLES), videos

    seeks = sorted(rows(tmp_path, "seeks", "time::varchar, session, from_s, to_s"))
    sessions = sorted(
        (titles[video], [seek[2:] for seek in seeks if seek[1] == session], watched)
        for session, video, watched in rows(tmp_path, "sessions", "session, video, watched_s")
    )
    assert [(title, len(jumps)) for title, jumps, _ in sessions] == [
        (viewer.title, len(viewer.stretches) - 1) for viewer in VIEWERS
    ]
    for (_, jumps, watched), viewer in zip(sessions, VIEWERS, strict=True):
        for jump, (before, after) in zip(jumps, pairwise(viewer.stretches), strict=True):
            assert jump[0] == pytest.approx(before[1], abs=AHEAD), sessions
            # A player may begin with the segment before the one that it seeks to.
            assert jump[1] == pytest.approx(after[0], abs=2 * SEGMENT), sessions
        played = sum(last - first for first, last in viewer.stretches)
        assert watched == pytest.approx(played, abs=AHEAD * len(viewer.stretches)), sessions


def test_estimated_stalls_agree_with_the_players_own_reports(recording, tmp_path):
    playhead("run", recording / "links.log", "-o", tmp_path, *ONE_SIMULATION)
    estimated = dict(rows(tmp_path, "sessions", "viewer, stall_s"))
    # For MPEG-TS, hls.js reports an empty buffer by su alone, which at the start means nothing.
    events = rows(tmp_path, "events", "viewer, stall or (startup and segment > 2), elapsed_s")
    fast, throttled = sorted(
        estimated, key=lambda viewer: sum(e[2] for e in events if e[0] == viewer)
    )
    reported = {viewer: sum(bool(e[1]) for e in events if e[0] == viewer) for viewer in estimated}
    # A busy machine can starve any player once or twice.
    assert reported[fast] <= 2 < reported[throttled], reported
    assert estimated[fast] == 0
    (played,) = json.loads((recording / "played.json").read_text())[-1]["played"]
    waited = played["ended"] - played["began"] - (played["to_s"] - played["from_s"])
    assert estimated[throttled] == pytest.approx(waited, rel=0.35)


def test_manifests_give_the_true_bitrates_and_durations(recording, tmp_path):
    logs = [recording / f"{packaging}.log" for packaging in PACKAGINGS]
    playhead("run", *logs, "-o", tmp_path, "--manifests", recording / "www", *ONE_SIMULATION)
    assert dict(rows(tmp_path, "videos", "video, length_s")) == {
        f"{packaging}/{title}": pytest.approx(length, abs=0.2)
        for packaging in PACKAGINGS
        for title, (length, _) in TITLES.items()
    }
    found = rows(tmp_path, "renditions", "video, rendition, bitrate, audio, segment_s")
    assert {row[:2]: row[2:] for row in found} == {
        (f"{packaging}/{title}", name): (
            pytest.approx(bitrate, rel=0.001),
            audio,
            pytest.approx(SEGMENT, abs=0.05),
        )
        for packaging in PACKAGINGS
        for title in TITLES
        for name, (bitrate, audio) in ladder(recording, packaging, title).items()
    }
    for packaging in PACKAGINGS:
        sizes = [
            size for of_player in fetched(recording, packaging).values() for _, size in of_player
        ]
        segments = [size for size in sizes if size > LARGEST_INIT]
        counted = rows(tmp_path, "renditions", "video, requests, bytes")
        counted = [row for row in counted if row[0].startswith(f"{packaging}/")]
        # Initialization segments may count for their rendition or not.
        assert len(segments) <= sum(row[1] for row in counted) <= len(sizes)
        assert sum(segments) <= sum(row[2] for row in counted) <= sum(sizes)
