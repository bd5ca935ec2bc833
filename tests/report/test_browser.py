"""The report as a reviewer receives it: zipped, unzipped elsewhere, and opened from a file.

HBVREP_REPORT names the folder of a report to test in place of the toy project's.
"""

import gzip
import json
import os
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = [pytest.mark.slow, pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH")]
playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")

# Unfolds everything, loads every image, and reports what the page holds.
SURVEY = """async () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
  for (const image of document.images) image.loading = "eager";
  await Promise.all([...document.images].map((i) => i.complete || new Promise((r) => (i.onload = i.onerror = r))));
  return {
    links: [...document.links].map((link) => link.href),
    ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
    bad_images: [...document.images].filter((i) => !i.naturalWidth || !i.alt).map((i) => i.src),
    overhang: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  };
}"""


@pytest.fixture(scope="module")
def report(request, tmp_path_factory):
    source = os.environ.get("HBVREP_REPORT") or request.getfixturevalue("built") / "results" / "report"
    folder = tmp_path_factory.mktemp("sent")
    shutil.unpack_archive(shutil.make_archive(folder / "report", "zip", source), folder / "as received")
    return folder / "as received"


@pytest.fixture(scope="module")
def claims(report):
    return json.loads(gzip.decompress((report / "claims.json.gz").read_bytes()))


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, report):
    """A phone's screen. Any error, dialog or request outside the report's folder fails the test."""
    page = browser.new_page(viewport={"width": 390, "height": 800}, offline=True)
    problems = []
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("dialog", lambda dialog: (problems.append(f"dialog: {dialog.message}"), dialog.dismiss()))
    page.on("request", lambda sent: sent.url.startswith(report.as_uri()) or problems.append(sent.url))
    yield page
    page.close()
    assert problems == []


def address(report, claim):
    return (report / claim["paper"] / "index.html").as_uri()


def shown(page):
    return set(
        page.locator(".claim:visible > article").evaluate_all("claims => claims.map(claim => claim.id)")
    )


def test_every_page_fits_a_phone_and_every_link_leads_somewhere(page, report):
    surveys = {}
    for path in sorted(report.rglob("*.html")):
        page.goto(path.as_uri())
        surveys[path] = survey = page.evaluate(SURVEY)
        assert (survey["overhang"], survey["bad_images"]) == (0, []), path
        assert len(set(survey["ids"])) == len(survey["ids"]), path
    reached = set()
    for path, survey in surveys.items():
        for link in map(urlsplit, survey["links"]):
            if link.scheme == "https":
                continue
            target = Path(url2pathname(link.path))
            assert target.is_file() and target.is_relative_to(report), (path, link)
            assert not link.fragment or unquote(link.fragment) in surveys[target]["ids"], (path, link)
            reached |= {target} - {path}
    assert len(surveys) > 2
    assert reached >= set(surveys)


def test_the_site_can_be_mailed_and_no_page_is_endless(page, report):
    assert sum(path.stat().st_size for path in report.rglob("*") if path.is_file()) <= 15_000_000
    page.set_viewport_size({"width": 1280, "height": 800})
    for path in [report / "index.html", *report.glob("*/index.html")]:
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollHeight") < 8000, path


@pytest.fixture
def scriptless(browser):
    page = browser.new_page(java_script_enabled=False, offline=True)
    yield page
    page.close()


def test_without_scripts_the_filter_shows_the_claims_of_one_verdict(scriptless, report, claims):
    own = [claim for claim in claims if claim["paper"] == claims[0]["paper"]]
    verdicts = {claim["verdict"] for claim in own}
    assert len(verdicts) > 1
    scriptless.goto(address(report, own[0]))
    assert shown(scriptless) == set()
    for verdict in verdicts:
        expected = {f"claim-{claim['id']}" for claim in own if claim["verdict"] == verdict}
        scriptless.locator("#filter").get_by_text(f"{verdict} ({len(expected)})").click()
        assert shown(scriptless) == expected


def test_without_scripts_a_link_unfolds_a_claim_that_the_filter_hides(scriptless, report, claims):
    claim = next(claim for claim in claims if claim["verdict"] == "refuted")
    scriptless.goto(address(report, claim))
    scriptless.locator("#filter").get_by_text("confirmed").click()
    assert f"claim-{claim['id']}" not in shown(scriptless)
    scriptless.goto(f"{address(report, claim)}#claim-{claim['id']}")
    playwright.expect(scriptless.locator(f"#claim-{claim['id']} .command")).to_be_visible()


def test_one_click_on_a_claim_shows_its_evidence(scriptless, report, claims):
    refuted = [claim for claim in claims if claim["verdict"] == "refuted"]
    claim = max(refuted, key=lambda claim: any(part["proof"] for part in claim["parts"]))
    scriptless.goto(address(report, claim))
    scriptless.locator("#filter").get_by_text("refuted").click()
    evidence = scriptless.locator(f"#claim-{claim['id']} .part").first
    assert not evidence.is_visible()
    scriptless.locator(f".claim:has(> #claim-{claim['id']}) > summary").click()
    assert evidence.is_visible()


def test_two_clicks_lead_from_the_front_page_to_a_claims_notebook(page, report, claims):
    page.goto((report / "index.html").as_uri())
    linked = page.locator("#findings a").evaluate_all("links => links.map(link => link.getAttribute('href'))")
    ways = {f"{claim['paper']}/index.html#claim-{claim['id']}": claim for claim in claims if claim["figures"]}
    way = next(way for way in linked if way in ways)
    claim = ways[way]
    page.locator(f'#findings a[href="{way}"]').first.click()
    card = page.locator(f"#claim-{claim['id']}")
    playwright.expect(card.get_by_text(claim["command"])).to_be_visible()
    card.get_by_role("link", name=claim["figures"][0], exact=True).click()
    page.wait_for_url(f"**/{claim['paper']}/notebooks/{claim['figures'][0]}.html")
    for part in ("pre.code", "math", "img"):
        playwright.expect(page.locator(f".notebook {part}:visible").first).to_be_visible()


def test_printing_unfolds_every_claim(scriptless, report, claims):
    scriptless.goto(address(report, claims[0]))
    scriptless.emulate_media(media="print")
    assert len(shown(scriptless)) == sum(claim["paper"] == claims[0]["paper"] for claim in claims)
    assert scriptless.locator(".claim .part").first.is_visible()
