import re

from product import ROOT


def test_the_commands_print_what_the_page_shows(walked):
    shown = re.findall(r"```text\n(.*?)```", (ROOT / "docs/walkthrough.md").read_text(), re.DOTALL)
    assert shown
    for excerpt in shown:
        assert excerpt in walked[1]
