import re
import shutil

import duckdb

import sparks
from product import JAR, ROOT, digests, rows


def test_the_commands_print_what_the_page_shows(walked):
    shown = re.findall(r"```text\n(.*?)```", (ROOT / "docs/walkthrough.md").read_text(), re.DOTALL)
    assert shown
    for excerpt in shown:
        assert excerpt in walked[1]


def test_the_dashboards_query_runs_in_duckdb(walked):
    (query,) = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/automation.md").read_text(), re.DOTALL)
    site = walked[0].with_name("site")
    sums = f"select sum(sent_bytes), min(offload) > 0 from ({query})".replace("out/", f"{site}/")
    assert duckdb.execute(sums).fetchall() == [(rows(site, "service", "sent_bytes")[0][0], True)]


def test_the_oldest_spark_finds_the_same_causes_of_misses(walked, tmp_path):
    site = walked[0].with_name("site")
    copy = shutil.copytree(site, tmp_path / "site")
    sparks.submit("3.5", "--master", "local[2]", JAR, "traffic", copy)
    assert rows(copy, "logged_misses") != []
    assert digests(copy, without=["runs"]) == digests(site, without=["runs"])
