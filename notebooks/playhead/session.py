"""The one Spark session that serves all calls. Nothing imports pyspark before a job needs it."""

import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

from playhead import product

# The jars that were added, each with the application that has it.
_added: set[tuple[str, Path]] = set()


def spark() -> Any:
    """The caller's session if there is one, or else a local one that stays for later calls."""
    from pyspark import SparkContext
    from pyspark.sql import SparkSession

    session = SparkSession.getActiveSession()
    if session is None:
        builder = SparkSession.builder
        # Under spark-submit, or beside a context of the caller's, the settings are theirs.
        if SparkContext._active_spark_context is None and "PYSPARK_GATEWAY_PORT" not in os.environ:
            builder = builder.config(map=_local_settings())
        session = builder.getOrCreate()
    if not hasattr(session, "_jsparkSession"):
        raise RuntimeError("Playhead needs a classic session. Spark Connect has no JVM to call.")
    if not any(application == _name(session) for application, _ in _added):
        _add(session, product.jar())
    return session


def add_jar(path: str | os.PathLike[str]) -> None:
    """Adds policies of your own. A class is loaded once, so restart Python after an edit."""
    jar = Path(path).resolve()
    if not jar.is_file():
        raise FileNotFoundError(f"{path} is not a file.")
    _add(spark(), jar)


def _name(session: Any) -> str:
    return str(session.sparkContext.applicationId)


def _add(session: Any, jar: Path) -> None:
    """Spark's own `addJar` reaches only the executors. The driver's threads share one loader."""
    if (_name(session), jar) not in _added:
        jvm = session._jvm
        url = jvm.java.io.File(str(jar)).toURI().toURL()
        jvm.Thread.currentThread().getContextClassLoader().addURL(url)
        if not session.sparkContext._jsc.isLocal():
            session.sparkContext._jsc.addJar(url.toString())
        _added.add((_name(session), jar))


def _local_settings() -> dict[str, Any]:
    if not (os.environ.get("JAVA_HOME") or shutil.which("java")):
        raise RuntimeError("Java was not found. Install a JDK 17 or later, or set JAVA_HOME.")
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    log = os.environ.get("PLAYHEAD_LOG")
    if not log:
        descriptor, log = tempfile.mkstemp(".log", "playhead-")
        os.close(descriptor)
    options = [
        *product.jvm_options(),
        f'"-Dlog4j2.configurationFile={product.HOME / "conf/log4j2.properties"}"',
        f'"-Dplayhead.log={log}"',
    ]
    return {
        "spark.master": "local[*]",
        "spark.app.name": "playhead",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.memory": os.environ.get("PLAYHEAD_HEAP", f"{int(0.6 * memory) >> 20}m"),
        "spark.driver.extraJavaOptions": " ".join(options),
        "spark.driver.maxResultSize": "0",
        "spark.executor.killOnFatalError.depth": "0",
        "spark.sql.session.timeZone": "UTC",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
