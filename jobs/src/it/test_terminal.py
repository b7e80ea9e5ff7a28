"""What a person at a terminal sees, and a program at a pipe does not."""

import contextlib
import os
import pty
import re
import shlex
import subprocess

from product import LAUNCHER, playhead, words


def on_a_terminal(*command, cwd):
    """What is left on the screen, and the lines of progress that have come and gone."""
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "PATH": f"{LAUNCHER.parent}:{os.environ['PATH']}"}
    with subprocess.Popen(
        words(*command), stdout=terminal, stderr=terminal, cwd=cwd, env=environment
    ) as process:
        os.close(terminal)
        written = b""
        # Linux ends a terminal that nobody holds with an error.
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 65536):
                written += chunk
        os.close(screen)
    assert process.returncode == 0, written
    progress = re.compile(r"\x1b\[\?7l(.*?)\x1b\[\?7h\r\x1b\[K")
    text = written.decode().replace("\r\n", "\n")
    return progress.sub("", text), progress.findall(text)


def test_run_ends_with_a_few_answers_and_a_command_that_works(tmp_path):
    (tmp_path / "log.csv").write_text(
        "time,client,url,bytes\n"
        + "".join(
            f"{1_700_000_000 + 50 * viewer + 6 * n},u{viewer},/vod/film/720p/seg-{n}.ts,500000\n"
            for viewer in range(4)
            for n in range(30)
        )
    )
    arguments = "run", "log.csv", "-o", "it's out", "--policies", "lru"
    screen, progress = on_a_terminal("playhead", *arguments, cwd=tmp_path)
    assert "\x1b" not in screen and " ..." not in screen
    assert any(line.startswith("Reading 1 file") for line in progress)
    assert "--url-pattern" not in screen and "miss ratio," not in screen
    assert re.search(r"^ +4  viewers$", screen, re.MULTILINE)
    # Each of the 30 segments is fetched four times.
    assert "no size gets above 75%" in screen
    command = screen.splitlines()[-1].removeprefix("Next:").strip()
    assert shlex.split(command)[:3] == ["playhead", "advise", "it's out"]
    on_a_terminal("sh", "-c", f"{command} --servers none --no-changes --policies lru", cwd=tmp_path)

    piped = playhead(*arguments, "--overwrite", cwd=tmp_path).stdout
    assert "--url-pattern" in piped and "miss ratio" in piped and "Next:" not in piped
