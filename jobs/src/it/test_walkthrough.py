import re

import duckdb

from product import ROOT, rows


def test_the_commands_print_what_the_page_shows(walked):
    shown = re.findall(r"```text\n(.*?)```", (ROOT / "docs/walkthrough.md").read_text(), re.DOTALL)
    assert shown
    for excerpt in shown:
        assert excerpt in walked[1]


def test_the_dashboards_query_runs_in_duckdb(walked):
    (query,) = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/nightly.md").read_text(), re.DOTALL)
    site = walked[0].with_name("site")
    sums = f"select sum(sent_bytes), min(offload) > 0 from ({query})".replace("out/", f"{site}/")
    assert duckdb.execute(sums).fetchall() == [(rows(site, "service", "sent_bytes")[0][0], True)]
