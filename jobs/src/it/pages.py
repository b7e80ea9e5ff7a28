"""Opens a report in a real browser, where it must raise no error and ask for nothing."""

import contextlib

# Titles that a page or a spreadsheet might take for more than text.
TITLES = ["</script><img src=x onerror=alert(1)>{{script}}", '=HYPERLINK("x","y")', "-1+2", "@é"]
PAINTED = """canvas => new Set(new Uint32Array(canvas.getContext('2d')
    .getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size > 10"""


@contextlib.contextmanager
def opened(browser, workspace, width=1200, height=900):
    page = browser.new_page(viewport={"width": width, "height": height})
    problems, requests = [], []
    page.on("console", lambda m: problems.append(m.text) if m.type in ("error", "warning") else 0)
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: requests.append(request.url))
    address = (workspace / "report.html").as_uri()
    page.goto(address)
    yield page
    assert [p for p in problems if "willReadFrequently" not in str(p)] == []
    assert requests == [address]
    page.close()


def card(page, title):
    return page.locator(".card", has=page.get_by_role("heading", name=title, exact=True))


def option(chart_card):
    """What the chart library was told to draw."""
    script = "node => JSON.parse(JSON.stringify(echarts.getInstanceByDom(node).getOption()))"
    return chart_card.locator(".plot").evaluate(script)


def choose_zone(page, text):
    page.get_by_label("Time zone").fill(text)
    page.keyboard.press("Enter")
