"""After one visit the site works with its host gone, and a new version takes over at a later visit."""

import re

from site_visit import SiteVisit

from nctdist._web import files


def test_one_visit_is_enough(visit):
    visit.tab.goto(visit.host.url)
    visit.wait_until_kept()
    visit.host.close()
    visit.tab.context.new_cdp_session(visit.tab).send("Network.clearBrowserCache")

    visit.tab.goto(f"{visit.host.url}sample-size?d=0.5")
    assert "64 per group" in visit.wait().text("lines")
    visit.open("/tolerance?column=strength").upload("lab.csv", files.sample("strength.csv"))
    assert "Lower tolerance limit for strength" in visit.text("lines")
    visit.tab.get_by_role("link", name="Manual").click()
    visit.tab.get_by_placeholder("Search").fill("bioequivalence")
    visit.tab.keyboard.press("Enter")
    visit.tab.locator("#search-results a").first.click()
    visit.tab.wait_for_url(lambda url: "search.html" not in url)
    assert "bioequivalence" in visit.tab.inner_text("article").lower()


def test_a_new_version_waits_for_the_old_tabs_and_then_replaces_the_old(visit, site):
    url, context = visit.host.url, visit.tab.context
    visit.tab.goto(url)
    visit.wait_until_kept()
    visit.tab.evaluate("caches.open('of another site').then(() => {})")
    visit.host.instead["offline.js"] = re.sub(
        rb'VERSION = "\w+"', b'VERSION = "new"', (site / "offline.js").read_bytes()
    )
    visit.host.instead["licences/index.html"] = b"<p>The new version"

    visit.tab.evaluate("""async () => {
      const { installing, waiting } = await (await navigator.serviceWorker.ready).update();
      if (!waiting) await new Promise((done) => (installing.onstatechange = () => done()));
    }""")
    visit.tab.goto(f"{url}licences/")
    assert "This site carries" in visit.tab.inner_text("body")

    later = SiteVisit(context, visit.host)
    visit.tab.close()
    context.service_workers[-1].evaluate("""() => new Promise(function poll(done) {
      self.serviceWorker.state === "activated" ? done() : setTimeout(poll, 20, done);
    })""")
    later.tab.goto(f"{url}licences/")
    assert later.tab.inner_text("body") == "The new version"
    assert later.tab.evaluate("caches.keys()") == ["of another site", f"nctdist {url} new"]
