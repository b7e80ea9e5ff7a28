"""What a new user gets from a clone, from the archive and from the kernel's jar."""

import os
import re
import sys
import tarfile

import pytest

from product import ROOT, rows, run

ONCE = os.environ | {"PLAYHEAD_CDS": "off"}
COLUMNS = "label, size, misses"


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a clone") / "play head"
    run("git", "clone", ROOT.as_uri(), folder)
    return folder


def test_a_clone_builds_itself_and_runs_the_demo(clone, demo, tmp_path):
    done = run(clone / "playhead", "demo", cwd=tmp_path, env=ONCE)
    assert "Building Playhead" in done.stderr
    assert "report.html" in done.stdout
    assert set(rows(tmp_path / "playhead-demo", "results", COLUMNS)) == set(
        rows(demo, "results", COLUMNS)
    )
    assert run("git", "status", "--porcelain", cwd=clone).stdout == ""


@pytest.fixture(scope="module")
def packaged(clone):
    build = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-Parchive", "package"]
    listing = ["org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath"]
    listing += ["-DincludeScope=runtime", "-Dmdep.outputFile=target/classpath"]
    run("mvn", *build, *listing, cwd=clone)
    return clone


def test_the_archive_runs_the_demo_outside_the_checkout(packaged, demo, tmp_path):
    (archive,) = packaged.glob("jobs/target/playhead-*.tar.gz")
    with tarfile.open(archive) as contents:
        contents.extractall(tmp_path, filter="data")
    (launcher,) = tmp_path.glob("playhead-*/playhead")
    done = run(launcher, "demo", "-o", "out", cwd=tmp_path, env=ONCE | {"PLAYHEAD_CDS": "on"})
    assert "Building" not in done.stderr
    assert (launcher.parent / "lib/classes.jsa").stat().st_size > 0
    assert set(rows(tmp_path / "out", "results", COLUMNS)) == set(rows(demo, "results", COLUMNS))

    # The notebooks import the package from beside them, and pip installs it from there.
    notebooks, site = launcher.with_name("notebooks"), tmp_path / "site"
    pip = sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-deps"
    run(*pip, "--target", site, notebooks)
    for folder in (notebooks, site):
        script = "import playhead.product as product; print(product.jar().resolve(strict=True))"
        assert run(sys.executable, "-c", script, cwd=folder).stdout.startswith(str(tmp_path))


def test_the_kernel_runs_the_documented_example_without_spark(packaged, tmp_path):
    needs = (packaged / "policy-kernel/target/classpath").read_text()
    assert not re.search("/(spark|hadoop|parquet)/", needs)
    (jar,) = packaged.glob("policy-kernel/target/quick/policy-kernel-*.jar")
    (example,) = re.findall(r"```java\n(.*?)```", (ROOT / "docs/origin.md").read_text(), re.DOTALL)
    (tmp_path / "Rewind.java").write_text(example)
    (tmp_path / "video.bin").write_bytes(b"".join(bytes([frame]) * 1000 for frame in range(100)))
    done = run("java", "-cp", f"{jar}:{needs}", "Rewind.java", "video.bin", cwd=tmp_path)
    assert done.stdout.split() == [str(frame) for frame in range(90, -1, -10)]
