"""Logs and workspace on S3, as moto serves it on loopback."""

import os
import re
import socket
import subprocess
import sys

import boto3
import pytest

import sparks
from product import JAR, QUICK, ROOT, await_while_running, digests, playhead

NAMED = ("inputs", "rejects")


class Store:
    def __init__(self, url, log):
        self.log = log
        self.client = boto3.client(
            "s3",
            endpoint_url=url,
            region_name="us-east-1",
            aws_access_key_id="test",
            aws_secret_access_key="test",
        )
        settings = {
            "endpoint": url,
            "endpoint.region": "us-east-1",
            "path.style.access": "true",
            "connection.ssl.enabled": "false",
            "access.key": "test",
            "secret.key": "test",
            "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        }
        self.conf = [f"--conf=spark.hadoop.fs.s3a.{key}={text}" for key, text in settings.items()]

    def fill(self, bucket, files):
        self.client.create_bucket(Bucket=bucket)
        for file in files:
            self.client.upload_file(str(file), bucket, f"logs/{file.name}")

    def requests(self):
        return re.findall(r"[A-Z]+ /\S* HTTP", self.log.read_text())

    def fetch(self, bucket, folder):
        for entry in self.client.list_objects_v2(Bucket=bucket, Prefix="out/")["Contents"]:
            if re.fullmatch(r"out/[a-z]\w*/.+", entry["Key"]):
                (folder / entry["Key"]).parent.mkdir(parents=True, exist_ok=True)
                self.client.download_file(bucket, entry["Key"], str(folder / entry["Key"]))
        return folder / "out"


@pytest.fixture(scope="module")
def s3(tmp_path_factory):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    log = tmp_path_factory.mktemp("s3") / "requests.log"
    command = [sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)]
    with log.open("w") as out, subprocess.Popen(command, stdout=out, stderr=out) as server:
        try:
            await_while_running(server, lambda: "Running on" in log.read_text())
            yield Store(f"http://127.0.0.1:{port}", log)
        finally:
            server.terminate()


@pytest.mark.parametrize("version", sparks.RELEASES)
def test_real_logs_give_the_tables_of_the_local_disk(version, s3, real, tmp_path):
    logs, expected = real
    bucket = f"spark-{version.replace('.', '')}"
    s3.fill(bucket, logs.iterdir())
    options = ["--master", "local[2]", "--properties-file", ROOT / "conf/spark/s3.conf"]
    options += ["--jars", ",".join(sparks.s3_jars(version)), *s3.conf]
    command = ["run", f"s3a://{bucket}/logs", "-o", f"s3a://{bucket}/out", *QUICK]
    sparks.submit(version, *options, JAR, *command)
    assert digests(s3.fetch(bucket, tmp_path), without=NAMED) == digests(expected, without=NAMED)
    for log in logs.iterdir():
        # One request is the upload.
        assert 1 < sum(f"/{bucket}/logs/{log.name}" in line for line in s3.requests()) <= 1 + 5


def test_the_launcher_appends_many_small_files_with_few_requests(s3, logs, tmp_path):
    header, *lines = logs[0].read_text().splitlines(keepends=True)
    files = [tmp_path / f"{part:03}.csv" for part in range(202)]
    for part, file in enumerate(files):
        file.write_text(header + "".join(lines[20 * part : 20 * part + 20]))
    s3.fill("small", files)
    environment = os.environ | {"PLAYHEAD_CLASSPATH": ":".join(sparks.s3_jars("4.1"))}
    costs = []
    for glob in ("00[01].csv", "*.csv"):
        before = len(s3.requests())
        command = ["ingest", f"s3a://small/logs/{glob}", "-o", "s3a://small/out", "--append"]
        playhead(*command, *s3.conf, env=environment)
        costs.append(len(s3.requests()) - before)
    assert (costs[1] - costs[0]) / 200 <= 5
    playhead("ingest", *files, "-o", tmp_path / "local")
    assert digests(s3.fetch("small", tmp_path))["plays"] == digests(tmp_path / "local")["plays"]
