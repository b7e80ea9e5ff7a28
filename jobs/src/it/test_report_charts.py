"""What the report's charts show, and how they answer the pointer and the keyboard."""

import re

import pytest
from playwright.sync_api import expect

from pages import card, choose_zone, opened, option
from product import rows

MISSES = "Request miss ratio against size"
PIXELS = "canvas => canvas.toDataURL()"


def read(chart):
    lines = chart.locator(".readout div").all_text_contents()
    return dict(line.rsplit(": ", 1) for line in lines)


def test_a_marker_gives_every_policy_at_its_size_as_the_table_does(browser, demo):
    results = rows(demo, "results", "label, size_bytes, miss_ratio, size")
    at_size = {label: f"{100 * ratio:.2f}%" for label, _, ratio, size in results if size == "10%"}
    size_bytes = next(row[1] for row in results if row[3] == "10%")
    with opened(browser, demo) as page:
        chart = card(page, MISSES)
        chart.locator("summary").click()
        for button in chart.locator("details button").all():
            button.click()
        pixel = "(node, x) => echarts.getInstanceByDom(node).convertToPixel({xAxisIndex: 0}, x)"
        left = chart.locator(".plot").evaluate(pixel, size_bytes)
        chart.locator(".frame").hover(position={"x": left + 5, "y": 150})
        shown = read(chart)
        assert {label: f"{float(shown[label][:-1]):.2f}%" for label in at_size} == at_size

        table = card(page, "Request miss ratio")
        size = chart.locator(".readout b").text_content()
        column = table.locator("th").all_text_contents().index(f"{size} (10%)")
        cells = [row.locator("td").all_text_contents() for row in table.locator("tbody tr").all()]
        assert {row[0]: row[column] for row in cells} == at_size

        colours = [series["color"] for series in option(chart)["series"][:-1]]
        assert len(set(colours)) == len(colours) == 10

        page.get_by_label("Measure").select_option(label="Peak origin traffic")
        expect(card(page, "Peak origin traffic").locator("td").nth(1)).to_contain_text("bit/s")


def test_switching_a_line_off_leaves_the_others_as_they_are(browser, demo):
    with opened(browser, demo) as page:
        chart = card(page, MISSES)
        chart.get_by_role("button", name="pic", exact=True).click()
        page.wait_for_timeout(500)
        under_the_pointer = chart.locator("canvas").evaluate(PIXELS)
        chart.locator("h3").click()
        page.wait_for_timeout(500)
        assert chart.locator("canvas").evaluate(PIXELS) == under_the_pointer


def test_one_choice_keeps_the_others(browser, demo):
    with opened(browser, demo) as page:
        card(page, MISSES).get_by_role("button", name="pic", exact=True).click()
        chosen = {"Over time": "2", "By hour": "1", "Cache size": "2", "Measure": "3"}
        for label, index in chosen.items():
            page.get_by_label(label, exact=True).select_option(index)
        choose_zone(page, "Tokyo")
        for label, index in chosen.items():
            expect(page.get_by_label(label, exact=True)).to_have_value(index)
        expect(card(page, "Traffic by hour and weekday")).to_be_visible()
        switch = card(page, "Peak origin traffic against size").get_by_role("button", name="pic")
        expect(switch).to_have_attribute("aria-pressed", "false")


@pytest.mark.parametrize("log", ["", "http"])
def test_every_chart_gives_its_values_by_keyboard(browser, demo, log):
    with opened(browser, demo / log) as page:
        frames = page.locator(".frame").all()
        assert len(frames) == page.locator(".plot").count() >= 8
        for frame in frames:
            frame.focus()
            first = frame.locator(".readout").text_content()
            page.keyboard.press("ArrowRight")
            second = frame.locator(".readout").text_content()
            assert first != second and re.search(r"\d", first)
            assert not re.search("NaN|undefined", first + second)


def test_a_search_marks_its_best_and_its_default_and_has_its_own_indicator(browser, walked):
    tuning = rows(walked[0], "tuning", "size, point['threshold'], miss_ratio, best, policy")
    size, best, ratio, *_ = next(row for row in tuning if row[3] and row[4] == "abm")
    with opened(browser, walked[0]) as page:
        verdict = card(page, f"abm at a size of {size}")
        expect(verdict).to_contain_text(f"The best is δ* = {best:g}, window")
        expect(verdict).to_contain_text(f"with a miss ratio of {ratio:.2%}")
        expect(verdict).to_contain_text("The default is δ* = 0.01, window = 3000, with")
        expect(verdict).not_to_contain_text("threshold")
        pins = option(card(page, "Sensitivity to δ* (threshold)"))["series"][-1]
        assert pins["data"][0]["value"][1] == pytest.approx(ratio, abs=1e-4)
        assert pins["markLine"]["data"][0]["xAxis"] == 0.01
        indicator = card(page, "ABM's looping indicator δ over time")
        expect(indicator).to_contain_text(re.compile(rf"threshold={best:g}:\S+ at {size}"))
        expect(indicator.locator(".legend")).to_contain_text(f"best δ* = {best:g}")
