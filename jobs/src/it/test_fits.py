"""Playhead fits binned samples. SciPy, given the same samples one by one, must agree."""

import itertools
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from scipy import integrate, optimize, stats

from product import playhead, rows

Samples = NDArray[np.float64]
Z = stats.norm.ppf(0.975)

# For each family, SciPy's own, and Playhead's parameters from its (shapes..., loc, scale).
FAMILIES = {
    "exponential": (stats.expon, lambda p: {"mean": p[1]}),
    "lognormal": (stats.lognorm, lambda p: {"sigma": p[0], "mu": np.log(p[2])}),
    "weibull": (stats.weibull_min, lambda p: {"shape": p[0], "scale": p[2]}),
    "gamma": (stats.gamma, lambda p: {"shape": p[0], "scale": p[2]}),
}


@pytest.fixture(scope="module")
def workspace(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Sessions start on whole seconds, skip forward, and end with a pause and a loop."""
    random = np.random.default_rng(1)
    lines = ["time,viewer,video,action,position,length"]
    for viewer, start in enumerate(np.floor(np.cumsum(random.exponential(1.5, 2000)))):
        events, position = [(0.0, "play", 0.0)], 0.0
        left = 3000 * random.beta(2, 5)
        while (played := 500 * random.weibull(0.8)) < left:
            left -= played
            position += played + 3 + random.gamma(2, 10)
            events.append((played, "seek", position))
        position += left + 10
        events.append((left + 10, "pause", position))
        events.append(
            (random.lognormal(1 if random.random() < 0.3 else 4.5, 0.5), "play", position)
        )
        for back in range(1 + random.negative_binomial(2, 0.5)):
            events.append((8 if back else 1, "seek", position - 7))
        events.append((8, "stop", position + 1))
        times = start + np.cumsum([event[0] for event in events])
        for time, (_, action, place) in zip(times, events, strict=True):
            lines.append(f"{time:.6f},u{viewer},v,{action},{place:.6f},4000")
    folder = tmp_path_factory.mktemp("fits")
    (folder / "log.csv").write_text("\n".join(lines) + "\n")
    playhead("ingest", folder / "log.csv", "-o", folder / "out")
    playhead("characterize", folder / "out")
    return folder / "out"


def fit(workspace: Path, metric: str, family: str) -> dict[str, Any]:
    names = ["metric", "family", "parameters", "low", "high", "ks", "aic", "best"]
    found = [dict(zip(names, row, strict=True)) for row in rows(workspace, "fits", ",".join(names))]
    return next(row for row in found if (row["metric"], row["family"]) == (metric, family))


def column(workspace: Path, table: str, expression: str) -> Samples:
    return np.array([row[0] for row in rows(workspace, table, expression)], dtype=float)


def assert_agrees(ours: dict[str, Any], theirs: dict[str, float]) -> None:
    """To a twentieth of the interval, which is a fifth of a standard error."""
    for name, value in theirs.items():
        room = (ours["high"][name] - ours["low"][name]) / 20
        assert ours["parameters"][name] == pytest.approx(value, abs=room), name


def times_to_seek(workspace: Path) -> stats.CensoredData:
    left = dict(rows(workspace, "sessions", "session, watched_s"))
    seeks = rows(workspace, "seeks", "session, inter_seek_s")
    for session, played in seeks:
        left[session] -= played
    # Errors of subtraction must not decide ties.
    tails = np.round(list(left.values()), 6)
    return stats.CensoredData([played for _, played in seeks], right=tails)


@pytest.mark.parametrize("family", FAMILIES)
def test_plain_fits_and_their_scores(workspace: Path, family: str) -> None:
    law, named = FAMILIES[family]
    distances = column(workspace, "seeks", "to_s - from_s")
    distances = distances[distances > 0]
    estimate = law.fit(distances, floc=0)
    ours = fit(workspace, "seek_forward", family)
    assert_agrees(ours, named(estimate))
    aic = 2 * len(named(estimate)) - 2 * law.logpdf(distances, *estimate).sum()
    assert ours["aic"] == pytest.approx(aic, abs=0.1)
    assert ours["ks"] == pytest.approx(stats.kstest(distances, law(*estimate).cdf)[0], abs=0.003)


@pytest.mark.parametrize("family", FAMILIES)
def test_censored_fits(workspace: Path, family: str) -> None:
    law, named = FAMILIES[family]
    estimate = law.fit(times_to_seek(workspace), floc=0)
    assert_agrees(fit(workspace, "time_to_seek", family), named(estimate))


def test_kaplan_meier_and_its_band(workspace: Path) -> None:
    curve = stats.ecdf(times_to_seek(workspace)).sf
    with pytest.warns(RuntimeWarning, match="undefined"):
        band = curve.confidence_interval(method="log-log")
    points = rows(workspace, "fit_curves", "metric, family, value, share, low, high")
    ours = np.array(
        [p[2:] for p in points if p[:2] == ("time_to_seek", "observed") and p[3] > 0.02]
    )
    assert len(ours) > 20
    for values, theirs in zip(ours.T[1:], (curve, band.low, band.high), strict=True):
        assert values == pytest.approx(theirs.evaluate(ours[:, 0] + 1e-6), abs=0.002)


def test_intervals_match_the_closed_form(workspace: Path) -> None:
    distances = column(workspace, "seeks", "to_s - from_s")
    logs = np.log(distances[distances > 0])
    ours = fit(workspace, "seek_forward", "lognormal")
    ends = stats.norm.interval(0.95, logs.mean(), stats.sem(logs, ddof=0))
    assert (ours["low"]["mu"], ours["high"]["mu"]) == pytest.approx(ends, abs=2e-4)
    factor = np.exp(Z / np.sqrt(2 * len(logs)))
    assert ours["high"]["sigma"] == pytest.approx(logs.std() * factor, abs=2e-4)


def test_rounded_arrivals(workspace: Path) -> None:
    starts = np.sort(column(workspace, "sessions", "epoch(start_time)"))
    gaps, counts = np.unique(np.diff(starts), return_counts=True)

    def cost(p: Samples) -> float:
        """A length x is logged as k with the weight 1 - |x - k|."""
        x = np.linspace(-1, 1, 801) + gaps[:, None]
        below = stats.gamma.cdf(x, p[0], scale=p[1])
        chances = integrate.simpson(below[:, 400:], dx=1 / 400)
        return float(-counts @ np.log(chances - integrate.simpson(below[:, :401], dx=1 / 400)))

    shape, scale = optimize.minimize(cost, [1, 1], method="Nelder-Mead").x
    assert_agrees(fit(workspace, "inter_arrival", "gamma"), {"shape": shape, "scale": scale})
    assert fit(workspace, "inter_arrival", "exponential")["best"]


def test_shares_and_counts(workspace: Path) -> None:
    alpha, beta, *_ = stats.beta.fit(
        column(workspace, "sessions", "watched_share"), floc=0, fscale=1
    )
    assert_agrees(fit(workspace, "watched_share", "beta"), {"alpha": alpha, "beta": beta})

    more = column(workspace, "loops", "repeats") - 1
    shape = optimize.minimize_scalar(
        lambda n: -stats.nbinom.logpmf(more, n, n / (n + more.mean())).sum(), bounds=(0.1, 20)
    ).x
    ours = fit(workspace, "loop_count", "negative-binomial")
    assert_agrees(ours, {"mean": 1 + more.mean(), "shape": shape})
    assert ours["best"]


def test_a_mixture(workspace: Path) -> None:
    plays = sorted(rows(workspace, "plays", "session, index, epoch(start_time), epoch(end_time)"))
    pauses = np.array([b[2] - a[3] for a, b in itertools.pairwise(plays) if a[0] == b[0]])
    logs = np.log(pauses[pauses > 0])

    def cost(p: Samples) -> float:
        parts = p[0] * stats.norm.pdf(logs, p[1], p[2]) + (1 - p[0]) * stats.norm.pdf(
            logs, p[3], p[4]
        )
        return float(-np.log(parts).sum())

    estimate = optimize.minimize(cost, [0.3, 1, 0.5, 4.5, 0.5], method="Nelder-Mead").x
    ours = fit(workspace, "pause_length", "lognormal-mixture")
    assert_agrees(
        ours, dict(zip(["weight", "mu1", "sigma1", "mu2", "sigma2"], estimate, strict=True))
    )
    assert ours["best"]
