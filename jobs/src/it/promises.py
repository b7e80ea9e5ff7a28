"""What `advise` promises of its settings, as checks on a proxy before the guarded origin.

Each check has titles of its own, so they can share a running proxy.
"""

import http.client
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from guarded import COOKIE, HOST, MIB, PASSWORD, WRONG_TOKEN, Origin, token
from proxies import SECRET


@dataclass
class Proxy:
    server: str
    port: int
    origin: Origin
    checked: bool

    @property
    def service(self):
        return self.origin.service

    def ask(self, url, headers=None, host="a.test", method="GET", body=None):
        connection = http.client.HTTPConnection(HOST, self.port, timeout=30)
        try:
            connection.request(method, url, body, {"Host": host} | (headers or {}))
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def gets(self, url, headers=None, host="a.test"):
        """Asserts that the request gets the origin's present bytes."""
        response = self.ask(url, headers, host)
        assert response.status == 200
        right = response.body == self.origin.body(host, url)
        assert right, f"{url} on {host} got another file"
        return response

    def warm(self, url, headers=None, host="a.test"):
        """Often enough for any rule of admission."""
        for _ in range(4):
            self.gets(url, headers, host)
            time.sleep(0.02)

    def seen(self, title):
        return [request for request in self.origin.seen if f"/{title}/" in request.target]

    def sent(self, title):
        return sum(request.sent for request in self.seen(title))


def guarded_titles(word):
    """With a lifetime, the origin lets HTTP's own rules store the file."""
    return word, f"{word}-lasting", f"{word}-bare"


def cookie(proxy):
    for title in guarded_titles("cookie"):
        url = proxy.service.url(title)
        proxy.warm(url, COOKIE)
        for headers in [{}, {"Cookie": "member=no"}, {"Cache-Control": "max-stale"}]:
            assert proxy.ask(url, headers).status == 403, (title, headers)
            proxy.gets(url, COOKIE)
        assert proxy.ask(url, method="HEAD").status == 403


def password(proxy):
    for title in guarded_titles("password"):
        url = proxy.service.url(title)
        proxy.warm(url, PASSWORD)
        refusal = proxy.ask(url)
        assert (refusal.status, refusal.getheader("WWW-Authenticate")) == (
            401,
            'Basic realm="films"',
        )
        assert proxy.ask(url, {"Authorization": "Basic bm86bm8="}).status == 401


def wrong_token(proxy):
    if proxy.service.tokens == "none":
        return
    for number, title in enumerate(guarded_titles("signed")):
        url = proxy.service.url(title, viewer=100 + number)
        proxy.warm(url)
        assert proxy.ask(proxy.service.url(title, viewer=WRONG_TOKEN)).status == 403
        assert proxy.ask(url.replace(token(100 + number), "_").split("?")[0]).status == 403
        proxy.warm(url)
        proxy.origin.revoked.add(token(100 + number))
        assert proxy.ask(url).status == 410


def origin_failing(proxy):
    """Nobody has judged the request then."""
    url = proxy.service.url("cookie-failing")
    proxy.warm(url, COOKIE)
    proxy.origin.failing.add("cookie-failing")
    assert proxy.ask(url).status >= 400


def during_a_fetch(proxy):
    url = proxy.service.url("cookie-slow")
    for delay, stored in [(0.45, False), (0.15, True)]:
        if stored:
            proxy.gets(url, COOKIE)
        with ThreadPoolExecutor() as pool:
            member = pool.submit(proxy.gets, url, COOKIE)
            time.sleep(delay)
            assert proxy.ask(url).status == 403
            member.result()


def forged_verdict(proxy):
    url = proxy.service.url("cookie-forged")
    proxy.warm(url, COOKIE)
    assert proxy.ask(url, {"X-Video-Access": 'allowed "1"'}).status == 403


def every_request_judged(proxy):
    url = proxy.service.url("judged")
    proxy.warm(url)
    before = len(proxy.seen("judged"))
    for _ in range(3):
        proxy.gets(url)
    assert len(proxy.seen("judged")) == before + 3


def replaced_file(proxy):
    """The check sees the new version, however long the stored one's lifetime."""
    url = proxy.service.url("replaced")
    proxy.warm(url)
    proxy.origin.versions["replaced"] = 2
    proxy.gets(url)


def private(proxy):
    for host in ("a.test", "other.test"):
        url = proxy.service.url("private")
        proxy.warm(url, COOKIE, host)
        assert proxy.ask(url, host=host).status == 403


def set_cookie(proxy):
    url = proxy.service.url("greeting")
    for viewer in "12345":
        assert proxy.gets(url, {"X-Viewer": viewer}).getheader("Set-Cookie") == f"viewer={viewer}"


def two_hosts(proxy):
    url = proxy.service.url("hosted")
    for host in ("a.test", "b.test", "unseen.test", "a.test"):
        proxy.warm(url, host=host)


def other_objects(proxy):
    """What the log has not proved to be a token tells objects apart."""
    for query in ("session=1", "session=2", "a=1%26b=2", "a=1&b=2", "mytoken=1", "mytoken=2"):
        proxy.warm(proxy.service.url("lecture", query=query))


def short_lifetime(proxy):
    """A live stream uses its names again, and a renewal may carry one viewer's cookie."""
    live, renewed = (proxy.service.url(title) for title in ("short-bare", "short-greeting"))
    proxy.warm(live)
    proxy.warm(renewed)
    proxy.origin.versions["short-bare"] = 2
    time.sleep(3.1)
    proxy.gets(live)
    proxy.gets(renewed, {"X-Viewer": "1"})
    assert proxy.gets(renewed).getheader("Set-Cookie") is None


def no_lifetime(proxy):
    for title in ("zero-bare", "uncached-bare", "bygone-bare"):
        proxy.warm(proxy.service.url(title))
        proxy.origin.versions[title] = 2
        proxy.gets(proxy.service.url(title))


def refusals_stay_personal(proxy):
    if proxy.service.tokens != "none":
        proxy.origin.revoked.add(token(200))
        for _ in range(4):
            assert proxy.ask(proxy.service.url("expired", viewer=200)).status == 410
        proxy.gets(proxy.service.url("expired"))
    assert proxy.ask(proxy.service.url("missing")).status == 404


def conditional_request(proxy):
    url = proxy.service.url("conditional")
    proxy.warm(url)
    response = proxy.ask(url, {"If-None-Match": '"1"'})
    assert (response.status, response.body) in [(304, b""), (200, proxy.origin.body("a.test", url))]


def inherited_headers(proxy):
    proxy.warm(proxy.service.url("headed"))
    proxy.ask(proxy.service.url("headed", "film.mp4"), {"Range": "bytes=5-9"})
    for request in proxy.seen("headed"):
        assert (request.headers["Host"], request.headers[SECRET[0]]) == ("a.test", SECRET[1])


def ranges(proxy):
    parts = [(0, 99), (MIB - 10, MIB + 9), (2 * MIB, 3 * MIB - 1)]
    sent = []
    for viewer in range(5):
        url = proxy.service.url("ranged", "film.mp4", viewer)
        for first, last in parts:
            response = proxy.ask(url, {"Range": f"bytes={first}-{last}"})
            assert response.status == 206
            right = response.body == proxy.origin.body("a.test", url)[first : last + 1]
            assert right, f"The bytes {first}-{last} are wrong"
            time.sleep(0.05)
        sent.append(proxy.sent("ranged"))
    proxy.gets(url)
    if proxy.service.ranges:
        assert sent[-1] == sent[-2], "Repeated ranges should hit"
        assert proxy.server != "nginx" or max(r.sent for r in proxy.seen("ranged")) <= MIB


def repeats_hit(proxy):
    """Other viewers get the stored body, also on an alias, and whatever cookie they have."""
    proxy.warm(proxy.service.url("popular"), COOKIE)
    before = proxy.sent("popular")
    hosts = [host for host in proxy.service.hosts if host != "b.test"]
    for viewer in range(1, 5):
        proxy.gets(proxy.service.url("popular", viewer=viewer), COOKIE, hosts[viewer % len(hosts)])
    assert proxy.sent("popular") == before
    assert proxy.checked or len(proxy.seen("popular")) <= 3


def neighbours(proxy):
    """Playlists and other sites keep their keys, and get no checks."""
    urls = [(proxy.service.url("listed", "index.m3u8"), "a.test")]
    # nginx's other sites have server blocks of their own.
    if proxy.server != "nginx":
        urls += [(proxy.service.url("listed"), "other.test")]
    for url, host in urls:
        before = len(proxy.seen("listed"))
        for viewer in range(4):
            fresh = url.replace(token(0), token(viewer)) if token(0) in url else f"{url}?v={viewer}"
            assert proxy.ask(fresh, host=host).status == 200
        assert [r.method for r in proxy.seen("listed")[before:]] == ["GET"] * 4


OF_ACCESS = [
    *(cookie, password, wrong_token, origin_failing, during_a_fetch, forged_verdict),
    *(every_request_judged, replaced_file),
]
ALWAYS = [
    *(private, set_cookie, two_hosts, other_objects, short_lifetime, refusals_stay_personal),
    *(no_lifetime, conditional_request, inherited_headers, ranges, repeats_hit, neighbours),
]


def broken(proxy, checks):
    """The names of the checks that fail, with their complaints."""
    failures = {}
    for check in checks:
        try:
            check(proxy)
        except AssertionError as complaint:
            failures[check.__name__] = str(complaint)[:600]
    return failures
