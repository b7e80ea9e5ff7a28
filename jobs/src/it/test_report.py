"""The report draws and responds in a real browser, and asks for nothing from the network."""

import contextlib
import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import Browser, expect, sync_playwright

from product import playhead, rows

FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
FLAGS += ["--disable-component-update", "--disable-sync"]
PAINTED = """canvas => new Set(new Uint32Array(canvas.getContext('2d')
    .getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size > 10"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=FLAGS, chromium_sandbox=os.getuid() != 0
        )


@contextlib.contextmanager
def opened(browser, workspace, width=1200):
    page = browser.new_page(viewport={"width": width, "height": 900})
    problems, requests = [], []
    page.on("console", lambda m: problems.append(m.text) if m.type in ("error", "warning") else 0)
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: requests.append(request.url))
    address = (workspace / "report.html").as_uri()
    page.goto(address)
    yield page
    assert [p for p in problems if "willReadFrequently" not in str(p)] == []
    assert requests == [address]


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


def test_the_first_screen_holds_the_three_answers(browser: Browser, demo: Path) -> None:
    with opened(browser, demo) as page:
        expect(page.locator(".answer")).to_have_count(3)
        assert (
            page.locator(".answers").evaluate("node => node.getBoundingClientRect().bottom") < 900
        )


def test_a_servers_log_leads_with_what_happened_there(
    browser: Browser, walked: tuple[Path, str]
) -> None:
    with opened(browser, walked[0].with_name("site")) as page:
        first = page.locator(".answer").first
        for words in ("What the servers did", "origin offload", "server errors", "incident"):
            expect(first).to_contain_text(words)
        expect(page.locator(".card", has_text="By server")).to_be_visible()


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
        page.get_by_label("Time zone").select_option(label="America/New_York")
        expect(page.get_by_text("The busiest hour is Sun 19:00")).to_be_visible()

        page.get_by_role("button", name="art", exact=True).click()
        expect(page.locator(".card", has_text="All videos").locator(".link")).to_have_text(["w"])


def test_advice_and_searches_fit_a_narrow_screen(browser, walked):
    with opened(browser, walked[0], width=380) as page:
        expect(page.locator(".answer").last.locator("li").first).to_contain_text("For a miss ratio")
        expect(page.get_by_text("A stream-aware server with")).to_be_visible()
        assert all(canvas.evaluate(PAINTED) for canvas in page.locator(".plot canvas").all())
        assert page.evaluate("document.documentElement.scrollWidth") <= 380


def test_a_title_stays_text(browser, tmp_path):
    title = "</script><img src=x onerror=alert(1)>{{script}}"
    (tmp_path / "log.csv").write_text(
        "time,viewer,video,action,position\n"
        f"2024-03-01T09:00:00Z,a,{title},play,0\n2024-03-01T09:01:00Z,a,{title},stop,60\n"
    )
    playhead("run", tmp_path / "log.csv", "-o", tmp_path / "out", "--policies", "lru")
    with opened(browser, tmp_path / "out") as page:
        expect(page.locator("tbody .link", has_text=title)).to_have_count(1)
        expect(page.locator("img")).to_have_count(0)
