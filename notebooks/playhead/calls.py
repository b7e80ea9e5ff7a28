"""Runs a command in the session's JVM, with Python's values for its flags."""

import json
import math
import os
import time
import warnings
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal
from typing import Any, TypeAlias

from playhead import session

Place: TypeAlias = str | os.PathLike[str]
Scalar: TypeAlias = Place | float | date | timedelta
Option: TypeAlias = Scalar | Iterable[Scalar] | Mapping[str, Scalar | Iterable[Scalar]] | None

BAD_INPUT = 2
NEW_INCIDENTS = 3
# These flags are given once for each value, since a value may hold commas.
REPEATED = {"include", "exclude", "viewer", "config"}
# These name files. The JVM stays in the folder in which it started.
FILES = {"catalogue", "config", "manifests", "key_file", "workload", "like", "grid"}
# A job that ends sooner shows no bar.
QUIET_SECONDS = 2


class InputError(ValueError):
    """Bad arguments or input. The message is the command line's."""


class JobError(RuntimeError):
    """Any other failure, such as that of a policy. What was finished is in the tables."""


class PlayheadWarning(UserWarning):
    """What the command line prints as a warning."""


def place(path: Place) -> str:
    text = os.fspath(path)
    return text if "://" in text else os.path.abspath(os.path.expanduser(text))


def call(command: str, *arguments: str, rows: Any = None, **options: Option) -> dict[str, Any]:
    """Returns what `--json` prints. A DataFrame in `rows` stands in for the logs."""
    if "jars" in options:
        raise InputError("Add jars with playhead.add_jar.")
    words = [command, "--json", *_flags(options), *(["--", *arguments] if arguments else [])]
    spark = session.spark()
    frame = None if rows is None else rows._jdf
    running = spark._jvm.dev.playhead.cli.Call(spark._jsparkSession, words, frame)
    try:
        _follow(running)
    except KeyboardInterrupt:
        running.cancel()
        while running.isRunning():
            time.sleep(0.05)
        raise
    result: dict[str, Any] = json.loads(running.output() or "{}")
    for warning in result.get("warnings", []):
        warnings.warn(warning, PlayheadWarning, stacklevel=3)
    if result.get("status") not in (0, NEW_INCIDENTS):
        error = InputError if result.get("status") == BAD_INPUT else JobError
        raise error("\n".join(result.get("errors", [f"'{command}' ended without a result."])))
    return result


def _follow(running: Any) -> None:
    """It waits in Python and not in Java, so that an interrupt arrives at once."""
    with warnings.catch_warnings():
        # Without ipywidgets, a notebook gets the plain bar.
        warnings.simplefilter("ignore")
        from tqdm.auto import tqdm

    shape = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1, bar_format=shape, delay=QUIET_SECONDS, leave=False, miniters=0) as bar:
        while running.isRunning():
            share = running.share()
            bar.bar_format = "{desc} ... {elapsed}" if math.isnan(share) else shape
            bar.set_description_str(running.step(), refresh=False)
            bar.n = 0 if math.isnan(share) else share
            bar.update(0)
            time.sleep(0.05)


def _flags(options: Mapping[str, Option]) -> Iterator[str]:
    for name, value in options.items():
        # Python reserves `from`, which is given as `from_`.
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, bool) or value is None:
            yield from [flag] if value else []
        elif isinstance(value, Mapping):
            yield from (f"{flag}={key}={_joined(name, part)}" for key, part in value.items())
        elif name in REPEATED:
            yield from (f"{flag}={_text(name, item)}" for item in _items(value))
        else:
            yield f"{flag}={_joined(name, value)}"


def _items(value: Scalar | Iterable[Scalar]) -> list[Scalar]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _joined(name: str, value: Scalar | Iterable[Scalar]) -> str:
    return ",".join(_text(name, item) for item in _items(value))


def _text(name: str, value: Scalar) -> str:
    if isinstance(value, os.PathLike) or (
        isinstance(value, str) and name in FILES and os.path.exists(value)
    ):
        return place(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, timedelta):
        return _text("", value.total_seconds()) + "s"
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, float):
        # Twelve digits drop the noise of a sum such as 0.1 + 0.2. A size up to 1.0 is a share.
        is_share = name in ("sizes", "shared", "size", "memory") and 0 < value <= 1
        return f"{Decimal(f'{value * (100 if is_share else 1):.12g}'):f}" + "%" * is_share
    return str(value)
