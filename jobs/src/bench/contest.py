"""What every comparison with a peer consists of, and the ways to run both sides."""

import functools
import re
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from harness import JAVA, JAVA_SOURCES, classpath, output, playhead

Step = Callable[[], None]


class Contest:
    """Timings that are repeated in rounds. Each step times Playhead and its peer back to back."""

    def __init__(self) -> None:
        self.seconds: dict[tuple[object, ...], list[float]] = defaultdict(list)

    def whole_machine(self) -> Sequence[Step]:
        return []

    def one_core(self) -> Sequence[Step]:
        return []

    def report(self) -> None:
        raise NotImplementedError

    def record(self, seconds: float, *key: object) -> None:
        self.seconds[key].append(seconds)
        print(*key, f"{seconds:.2f} s", file=sys.stderr, flush=True)

    def median(self, *key: object) -> float:
        return statistics.median(self.seconds[key])


class Kernel:
    """A JVM that holds one workload, and simulates on request. It ends with this process."""

    def __init__(self, workload: str, changes: str = "") -> None:
        """`workload` is the name of a shipped one, or the absolute path of a workspace."""
        # Compilation and garbage collection get no second core.
        command = [*JAVA, "-XX:ActiveProcessorCount=1", "-Xmx3g", "-cp", classpath()]
        self.process = subprocess.Popen(
            [*command, str(JAVA_SOURCES / "KernelProbe.java"), workload, changes],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.requests, self.footprint, self.bytes, self.live_streams, nanos = self._answer()
        self.decoding_seconds = nanos / 1e9
        self.in_bytes = workload.startswith("/")

    def size(self, percent: int) -> int:
        """In bytes for a workspace, and otherwise in blocks."""
        return (self.bytes if self.in_bytes else self.footprint) * percent // 100

    def ask(self, question: str, policy: str, percent: int) -> tuple[float, int]:
        """The seconds that it took, and the misses or the bytes of memory."""
        size = f"{self.size(percent)}{'B' if self.in_bytes else ''}"
        print(question, policy, size, file=self.process.stdin, flush=True)
        nanos, figure = self._answer()
        return nanos / 1e9, figure

    def _answer(self) -> list[int]:
        line = self.process.stdout.readline() if self.process.stdout else ""
        if not line:
            raise SystemExit("The kernel's JVM has ended.")
        return [int(word) for word in line.split()]


@functools.cache
def exported(folder: Path, workload: str) -> Path:
    """Generates the workspace folder/workload, and returns its trace in the peer's format."""
    trace = folder / f"{workload}.bin"
    trace.unlink(missing_ok=True)
    playhead("generate", "--workload", workload, "-o", folder / workload, "--overwrite")
    playhead("export", folder / workload, "--format", "oracle-general", "-o", trace)
    return trace


def libcachesim(
    trace: Path, cells: Sequence[tuple[str, int]], mean_bytes: int = 0
) -> list[tuple[float, int]]:
    """The seconds and misses of each policy and size, in bytes if objects have a mean size."""
    script = Path(__file__).with_name("peer.py")
    lines = output(
        sys.executable, "-B", script, trace, *(f"{p}:{size}:{mean_bytes}" for p, size in cells)
    )
    requests = trace.stat().st_size // 24
    return [
        (float(seconds), round(float(ratio) * requests))
        for seconds, ratio in re.findall(r"^result (\S+) (\S+)$", lines, re.MULTILINE)
    ]


def require_agreement(policy: str, ours: int, theirs: int) -> None:
    if ours != theirs:
        raise SystemExit(f"{policy} misses {ours:,} times, and {theirs:,} times in libCacheSim.")
