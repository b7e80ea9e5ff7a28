import csv
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from pages import TITLES
from product import DATA, QUICK, ROOT, SHORT_RUN, playhead, run

# The benchmarks' harness runs the real caching proxies.
sys.path.append(str(ROOT / "jobs/src/bench"))
pytest.register_assert_rewrite("promises")
os.environ["PLAYHEAD_KEY"] = "a key for tests"
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
for variable in ("PLAYHEAD_JAVA_OPTS", "SPARK_SUBMIT_OPTS", "MAVEN_OPTS"):
    os.environ[variable] = " ".join([os.environ.get(variable, ""), *SHORT_RUN])


@pytest.fixture(scope="module")
def open_folder():
    """The servers' workers run as other users, who cannot enter pytest's folders."""
    folder = Path(tempfile.mkdtemp(prefix="playhead-"))
    folder.chmod(0o755)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    playhead("demo", cwd=folder)
    return folder / "playhead-demo"


@pytest.fixture(scope="module")
def browser():
    flags = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=flags, chromium_sandbox=os.getuid() != 0
        )


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """The workspace of a log without dates, whose 24 videos include those of TITLES."""
    folder = tmp_path_factory.mktemp("hostile")
    with (folder / "log.csv").open("w") as file:
        log = csv.writer(file)
        log.writerow(["time", "viewer", "video", "duration"])
        for index, title in enumerate(TITLES * 2 + [f"video {n}" for n in range(20)]):
            log.writerow([60 * index, f"viewer {index}", title, 90])
    playhead("run", folder / "log.csv", "-o", folder / "out", "--policies", "lru")
    return folder / "out"


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The environment of a user who has installed the Python package outside the checkout."""
    site = tmp_path_factory.mktemp("site")
    pip = sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation"
    run(*pip, "--dry-run", ROOT / "notebooks")
    run(*pip, "--no-deps", "--target", site, ROOT / "notebooks")
    return {"PYTHONPATH": str(site), "PATH": f"{site / 'bin'}:{os.environ['PATH']}"}


@pytest.fixture(scope="session")
def logs(demo, tmp_path_factory):
    """One synthetic log, dealt into three files so that sessions cross them."""
    folder = tmp_path_factory.mktemp("logs")
    playhead("generate", "--workload", "lecture", "--audience", "0.3", "-o", folder / "all.csv")
    header, *lines = (folder / "all.csv").read_text().splitlines(keepends=True)
    files = [folder / f"{part}.csv" for part in range(3)]
    size = len(lines) // 3 + 1
    for part, file in enumerate(files):
        file.write_text(header + "".join(lines[part * size : (part + 1) * size]))
    return files


@pytest.fixture(scope="session")
def reference(logs, tmp_path_factory):
    workspace = tmp_path_factory.mktemp("reference")
    playhead("run", *logs, "-o", workspace, "--master", "local[2]", *QUICK)
    return workspace


@pytest.fixture
def copy(reference, tmp_path):
    return shutil.copytree(reference, tmp_path / "copy")


@pytest.fixture(scope="session")
def walked(demo, tmp_path_factory):
    """The workspace and the output of the commands in docs/walkthrough.md."""
    folder = tmp_path_factory.mktemp("walk")
    page = (ROOT / "docs/walkthrough.md").read_text()
    script = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    shutil.copy(ROOT / "docs/walkthrough.log.gz", folder)
    environment = os.environ | {"PATH": f"{ROOT}:{os.environ['PATH']}"}
    return folder / "course", run("bash", "-ec", script, cwd=folder, env=environment).stdout


@pytest.fixture(scope="session")
def real(tmp_path_factory):
    """A folder of real logs in three formats, and the launcher's workspace of them."""
    folder = tmp_path_factory.mktemp("real")
    (folder / "logs").mkdir()
    for log in ["nginx-hls/access.log", "lancaster/cheese.actions", "fun-xapi/statements.json.gz"]:
        shutil.copy(DATA / log, folder / "logs")
    playhead("run", folder / "logs", "-o", folder / "out", *QUICK)
    return folder / "logs", folder / "out"
