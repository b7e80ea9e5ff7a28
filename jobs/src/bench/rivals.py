"""The policies that `forecast` is set against, and the share of their gap that it closes."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import playhead, rows
from kernel_contests import PUBLISHED_ONLINE

RIVALS = (*PUBLISHED_ONLINE, "gdsf", "lfuda", "s4lru", "2q", "lrfu")
# Each case takes the best of these for itself, which favours the rival.
TUNED_LRFU = (
    *(f"lrfu:turnovers={turnovers}" for turnovers in (1, 4, 16, 512)),
    *(f"lrfu:half-life={time}" for time in ("10m", "1h", "7d")),
)
BELADY = "belady:bypass=true"

SIZES = ("1%", "3%", "10%")
# The policy was developed with seed 1.
SEED = 2

# For each policy, its row of `results` at one size.
Results = dict[str, dict[str, float]]


@dataclass
class Case:
    """The miss ratio of each policy on one log and at one size, and which of them are rivals."""

    log: str
    ratios: dict[str, float]
    rivals: Sequence[str] = RIVALS
    contender: str = "forecast"

    @property
    def rival(self) -> str:
        return min(self.rivals, key=self.ratios.__getitem__)

    def lead(self, policy: str = "") -> float:
        return self.ratios[self.rival] - self.ratios[policy or self.contender]

    def has_gap(self) -> bool:
        return self.lead(BELADY) > 1e-4

    def closed(self, policy: str = "") -> float:
        """The share of the rival's distance from Belady."""
        return self.lead(policy) / self.lead(BELADY)

    def __str__(self) -> str:
        contender, other, bound = (self.ratios[p] for p in (self.contender, self.rival, BELADY))
        share = f"{self.closed():.0%}" if self.has_gap() else "no gap"
        return f"{contender:.3f}, `{self.rival}` {other:.3f}, {bound:.3f}: {share}"


SUMMARY = ("cases", "with a gap", "won", "gap closed, mean", "smallest lead")


def summary(cases: Sequence[Case]) -> list[object]:
    return [
        len(cases),
        sum(case.has_gap() for case in cases),
        sum(case.lead() > 0 for case in cases),
        f"{statistics.mean(case.closed() for case in cases if case.has_gap()):.0%}",
        f"{min(case.lead() for case in cases):+.4f}",
    ]


def cost_without(signal: str, cases: Sequence[Case]) -> str:
    rises = (case.lead() - case.lead(f"forecast:{signal}=false") for case in cases)
    return f"{statistics.mean(rises):+.3f}"


def simulate(workspace: Path, policies: Iterable[str]) -> list[Results]:
    cells = ("--policies", ",".join(policies), "--sizes", ",".join(SIZES))
    plain = ("--set", "simulate.lru-curve=false", "--set", "simulate.detailed-videos=0")
    playhead("simulate", workspace, *cells, *plain)
    results = rows(workspace, "results")
    return [{row["label"]: row for row in results if row["size"] == size} for size in SIZES]


def export(workspace: Path, trace: Path) -> Path:
    """For the peer."""
    trace.unlink(missing_ok=True)
    playhead("export", workspace, "--format", "oracle-general", "-o", trace)
    return trace


def column(results: Results, name: str) -> dict[str, float]:
    return {policy: row[name] for policy, row in results.items()}
