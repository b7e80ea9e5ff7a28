"""The report draws and responds in a real browser, and asks for nothing from the network."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import Browser, expect

from pages import PAINTED, TITLES, card, choose_zone, opened, option
from product import playhead, rows


def test_charts_are_drawn_and_controls_work(browser, demo):
    with opened(browser, demo) as page:
        canvases = page.locator(".plot canvas").all()
        assert len(canvases) >= 8
        assert all(canvas.evaluate(PAINTED) for canvas in canvases)

        before = canvases[1].evaluate("canvas => canvas.toDataURL()")
        switch = page.locator(".legend button").first
        switch.click()
        expect(switch).to_have_attribute("aria-pressed", "false")
        assert canvases[1].evaluate("canvas => canvas.toDataURL()") != before

        page.get_by_role("searchbox").fill("no such lecture")
        expect(page.get_by_text("Nothing matches.")).to_be_visible()


@pytest.mark.parametrize("log", ["", "http"])
def test_the_first_screen_has_a_few_figures_and_three_plain_sentences(browser, demo, log):
    with opened(browser, demo / log) as page:
        assert 4 <= page.locator(".figure").count() <= 5
        expect(page.locator(".sentence")).to_have_count(3)
        expect(page.locator(".sentence").last).to_be_in_viewport(ratio=1)
        for part in ("#summary", "#findings"):
            assert not re.search(r"δ|KS|Weibull|lognormal", page.locator(part).text_content())
        viewers = rows(demo / log, "audience", "viewers")[0][0]
        expect(page.locator(".figure").first).to_have_text(f"{viewers}viewers")


def test_a_servers_log_leads_with_what_happened_there(
    browser: Browser, walked: tuple[Path, str]
) -> None:
    with opened(browser, walked[0].with_name("site")) as page:
        expect(page.locator(".figures")).to_contain_text("origin offload")
        expect(page.locator(".sentence").first).to_contain_text("server error")
        expect(page.locator(".card", has_text="By server")).to_be_visible()


def test_the_advice_links_to_its_settings_and_the_navigation_stays(browser, walked):
    with opened(browser, walked[0].with_name("site")) as page:
        page.get_by_role("link", name="The settings").click()
        expect(page.locator("#sizing .settings .heading").first).to_be_in_viewport(ratio=1)
        expect(page.locator("#sizing .settings button").first).to_be_focused()
        expect(page.get_by_role("link", name="Summary")).to_be_in_viewport(ratio=1)


def test_videos_sort_and_lead_to_their_curves(browser: Browser, demo: Path) -> None:
    videos = rows(demo, "videos", "watched_s, video, coalesce(title, video)")
    _, video, name = min(videos)
    with opened(browser, demo) as page:
        table = page.locator(".card", has_text="All videos")
        for _ in ("descending", "ascending"):
            table.get_by_role("button", name="hours").click()
        expect(table.locator("tbody .link").first).to_have_text(name)
        page.get_by_role("searchbox").fill(video.upper())
        expect(table.locator("tbody tr")).to_have_count(1)
        table.locator("tbody .link").click()
        expect(page.get_by_role("heading", name=f"Retention: {name}")).to_be_visible()


def test_the_busiest_hour_follows_the_time_zone(browser: Browser, tmp_path: Path) -> None:
    """New York changes its clocks between the Sundays: 23:00 UTC is 18:00, and then 19:00."""
    (tmp_path / "log.csv").write_text(
        "time,viewer,video,duration,course\n2024-03-03T00:00:00Z,z,w,1,art\n"
        "2024-03-03T23:00:00Z,a,v,600,maths\n2024-03-10T23:00:00Z,b,v,1800,maths\n"
        "2024-03-11T12:00:00Z,z,w,1,art\n"
    )
    playhead("run", tmp_path / "log.csv", "-o", tmp_path / "out", "--policies", "lru")
    with opened(browser, tmp_path / "out") as page:
        expect(page.get_by_text("The busiest hour is Sun 23:00")).to_be_visible()
        choose_zone(page, "new york")
        expect(page.get_by_text("The busiest hour is Sun 19:00")).to_be_visible()

        page.get_by_role("button", name="art", exact=True).click()
        expect(page.locator(".card", has_text="All videos").locator(".link")).to_have_text(["w"])


def test_the_curves_are_those_of_a_video_in_the_table(browser, demo):
    with opened(browser, demo) as page:
        curves = page.locator("#videos h3", has_text="Retention")
        page.get_by_role("searchbox").fill("least")
        expect(curves).to_have_text("Retention: Least squares")
        page.get_by_role("searchbox").fill("no such lecture")
        expect(curves).to_have_count(0)
        spot = page.locator("#hot-spots .link").first
        spot.click()
        expect(curves).to_have_text(f"Retention: {spot.text_content()}")
        expect(page.locator("#videos .picked .link")).to_have_text(spot.text_content())


def test_every_time_follows_the_zone(browser, demo):
    with opened(browser, demo / "http") as page:
        expect(page.locator("#subtitle")).to_contain_text("Mon 1 Jan 2024, 00:00 UTC")
        for typed, zone, start in [
            ("Berlin", "Europe/Berlin", "Mon 1 Jan 2024, 01:00"),
            ("kolkata", "Asia/Kolkata", "Mon 1 Jan 2024, 05:30"),
            ("-03:00", "-03:00", "Sun 31 Dec 2023, 21:00"),
        ]:
            choose_zone(page, typed)
            expect(page.locator("#subtitle")).to_contain_text(f"{start} {zone}")
            assert "UTC" not in page.locator("main").text_content()
            assert option(card(page, "Sent"))["xAxis"][0]["name"] == f"time ({zone})"
        choose_zone(page, "Atlantis")
        assert page.get_by_label("Time zone").evaluate("input => !input.validity.valid")
        expect(page.locator("#subtitle")).to_contain_text("-03:00")


def test_a_phone_shows_the_advice_at_once_and_keeps_a_tables_first_column(browser, walked):
    with opened(browser, walked[0].with_name("site"), width=380, height=670) as page:
        expect(page.locator(".sentence", has_text="Advice")).to_be_in_viewport(ratio=1)
        table = card(page, "By server").locator(".scroll")
        table.scroll_into_view_if_needed()
        table.evaluate("node => node.scrollLeft = node.scrollWidth")
        expect(table.locator("td").first).to_be_in_viewport(ratio=0.95)
        expect(table.locator("td").nth(1)).not_to_be_in_viewport()
    with opened(browser, walked[0], width=380, height=670) as page:
        advice = page.locator(".sentence", has_text="For a miss ratio")
        expect(advice).to_be_in_viewport(ratio=1)
        assert all(canvas.evaluate(PAINTED) for canvas in page.locator(".plot canvas").all())
        assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_title_stays_text(browser, hostile):
    with opened(browser, hostile) as page:
        for title in TITLES:
            expect(page.locator("tbody .link", has_text=title)).to_have_count(1)
        expect(page.locator("img")).to_have_count(0)


def test_a_log_that_counts_seconds_gets_no_dates(browser, hostile):
    with opened(browser, hostile) as page:
        expect(page.get_by_label("Time zone")).to_have_count(0)
        chart = card(page, "Concurrent streams")
        chart.locator(".frame").focus()
        expect(chart.locator(".readout b")).to_have_text("0:00")
        assert option(chart)["xAxis"][0]["type"] == "value"
        assert not re.search("1970|UTC", page.locator("main").text_content())
