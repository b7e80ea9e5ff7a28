"""What can be taken out of the report: images, CSV files, settings and paper."""

import csv
import re

import pypdfium2
import pytest
from PIL import Image, ImageChops

from pages import TITLES, card, opened, option
from product import rows


def saved(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.path()


def squeezed(text):
    return "".join(text.split())


def table(page, title):
    with saved(page, card(page, title).get_by_title("Save as CSV")).open(
        encoding="utf-8-sig", newline=""
    ) as file:
        return list(csv.DictReader(file))


def test_a_csv_has_all_rows_and_defuses_formulas(browser, hostile):
    with opened(browser, hostile) as page:
        videos = {row["video"]: row for row in table(page, "All videos")}
        assert len(videos) == 24
        assert {TITLES[0], *(f"'{title}" for title in TITLES[1:])} < videos.keys()
        assert videos["'-1+2"]["sessions"] == "2"
        assert float(videos["'-1+2"]["hours"]) == 180 / 3600


def test_a_csv_has_the_exact_numbers(browser, demo):
    with opened(browser, demo / "http") as page:
        sent, requests = rows(demo / "http", "service", "sent_bytes, requests")[0]
        everything = table(page, "By server")[0]
        assert (everything["sent (bytes)"], everything["requests"]) == (str(sent), str(requests))
        assert everything["offload (share)"] == ""
        units = {row["metric"]: row["unit"] for row in table(page, "Summary")}
        assert (units["Session length"], units["Share of the video watched"]) == (
            "seconds",
            "share",
        )
        page.get_by_label("The busiest").select_option(label="Clients")
        assert card(page, "Clients").locator("tbody tr").count() == 15
        assert len(table(page, "Clients")) == len(rows(demo / "http", "clients")) > 30


def test_an_image_has_the_title_and_the_legend(browser, demo):
    with opened(browser, demo) as page:
        page.evaluate("""() => {
            window.written = [];
            const pen = CanvasRenderingContext2D.prototype, fill = pen.fillText;
            pen.fillText = function (...all) { written.push(all[0]); fill.apply(this, all); };
        }""")
        chart = card(page, "Request miss ratio against size")
        chart.get_by_role("button", name="pic", exact=True).click()
        image = Image.open(saved(page, chart.get_by_title("Save as an image"))).convert("RGB")
        written = set(page.evaluate("written"))
        assert {"Request miss ratio against size", "lru", "forecast"} <= written
        assert "pic" not in written
        assert any(text.startswith("Synthetic data") for text in written)
        middle = image.crop((0, image.height // 3, image.width, image.height // 2))
        assert (0, 0x72, 0xB2) in {colour for _, colour in middle.getcolors(1 << 20)}


def test_settings_are_copied_as_they_are(browser, walked):
    site = walked[0].with_name("site")
    with opened(browser, site) as page:
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.locator("#sizing").get_by_title("Copy").first.click()
        copied = page.evaluate("navigator.clipboard.readText()")
        assert copied == rows(site, "configurations", "text")[0][0]


@pytest.mark.parametrize("name", ["course", "site", "http"])
def test_paper_gets_everything_whole(browser, walked, demo, name):
    with opened(browser, demo / name if name == "http" else walked[0].with_name(name)) as page:
        charts = [
            (chart.locator("h3").text_content(), option(chart)["xAxis"][0].get("name") or "100%")
            for chart in page.locator(".card:has(> .frame)").all()
        ]
        folded = page.locator(".answer details li").last.text_content()
        # A4 leaves this width between its margins.
        page.set_viewport_size({"width": 703, "height": 900})
        page.emulate_media(media="print")
        too_wide = "nodes => nodes.filter(n => n.scrollWidth > n.clientWidth + 1).length"
        assert page.locator(".scroll").evaluate_all(too_wide) == 0
        page.emulate_media(media="null")
        page.set_viewport_size({"width": 1400, "height": 900})
        paper = pypdfium2.PdfDocument(page.pdf(format="A4"))
        assert page.locator("details[open]").count() == 0

    sheets = [squeezed(sheet.get_textpage().get_text_range()) for sheet in paper]
    assert squeezed(folded) in "".join(sheets)
    # A chart's words follow its title without a break, unless it is split.
    for title, axes in charts:
        assert any(
            re.search(rf"{re.escape(squeezed(title))}.*{re.escape(squeezed(axes))}", sheet)
            for sheet in sheets
        ), title
    pictures = [sheet.render(scale=1).to_pil().convert("RGB") for sheet in paper]
    for picture in pictures:
        left, _, right, _ = ImageChops.invert(picture).getbbox()
        assert left > 30 and right < picture.width - 30
    if name == "http":
        blue = [dict(map(reversed, p.getcolors(1 << 20))).get((0, 0x72, 0xB2), 0) for p in pictures]
        assert max(blue) > 5000, "the bars of the renditions' shares are filled"
