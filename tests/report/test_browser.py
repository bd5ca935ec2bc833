"""The report as a reviewer receives it: zipped, unzipped elsewhere, and opened from a file.

HBVREP_REPORT names the folder of a report to test in place of the toy project's.
"""

import json
import os
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not on PATH")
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
    return json.loads((report / "claims.json").read_text(encoding="utf-8"))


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
    return page.locator(".claim:visible").evaluate_all("claims => claims.map(claim => claim.id)")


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


def test_the_filter_shows_the_claims_of_one_verdict(page, report, claims):
    own = [claim for claim in claims if claim["paper"] == claims[0]["paper"]]
    verdicts = {claim["verdict"] for claim in own}
    assert len(verdicts) > 1
    page.goto(address(report, own[0]))
    for verdict in [*sorted(verdicts), "all"]:
        expected = [f"claim-{claim['id']}" for claim in own if verdict in (claim["verdict"], "all")]
        page.get_by_role("button", name=f"{verdict} ({len(expected)})").click()
        assert shown(page) == expected


def test_a_link_to_a_claim_undoes_the_filter_that_hides_it(page, report, claims):
    claim = next(claim for claim in claims if claim["verdict"] == "refuted")
    page.goto(address(report, claim))
    page.get_by_role("button", name="confirmed").click()
    assert f"claim-{claim['id']}" not in shown(page)
    page.goto(f"{address(report, claim)}#claim-{claim['id']}")
    playwright.expect(page.locator(f"#claim-{claim['id']} .command")).to_be_visible()


def test_two_clicks_lead_from_a_finding_to_its_notebook(page, report, claims):
    claim = next(claim for claim in claims if claim["headline"] and claim["figures"])
    page.goto((report / "index.html").as_uri())
    page.get_by_role("link", name=claim["statement"], exact=True).click()
    card = page.locator(f"#claim-{claim['id']}")
    playwright.expect(card.get_by_text(claim["command"])).to_be_visible()
    card.get_by_role("link", name=f"notebook of {claim['figures'][0]}", exact=True).click()
    page.wait_for_url(f"**/{claim['paper']}/notebooks/{claim['figures'][0]}.html")
    for part in ("pre.code", "math", "img"):
        playwright.expect(page.locator(f".notebook {part}:visible").first).to_be_visible()


def test_without_scripts_all_claims_show_and_printing_unfolds_them(browser, report, claims):
    page = browser.new_page(java_script_enabled=False, offline=True)
    page.goto(address(report, claims[0]))
    assert len(shown(page)) == sum(claim["paper"] == claims[0]["paper"] for claim in claims)
    assert page.locator("#tally").is_visible() and not page.locator("#filter").is_visible()
    evidence = page.locator(".evidence").first
    folded = evidence.bounding_box()["height"]
    page.emulate_media(media="print")
    assert evidence.bounding_box()["height"] > 3 * folded
    page.close()
