"""Pictures and tables in Chromium: what they show, and that nothing in them is cut off or covered."""

import pytest

from nctdist import studies

SHADED = """() => [...document.querySelectorAll("#pictures .marks [fill-opacity='0.3']")]
  .map((one) => Math.min(one.getBBox().width, one.getBBox().height))"""
CUT = """(room) => [...document.querySelectorAll("#lines td, #lines th")].filter((cell) => {
  const text = document.createRange();
  text.selectNodeContents(cell);
  const [box, frame] = [text.getBoundingClientRect(), document.querySelector("#lines").getBoundingClientRect()];
  const isBroken = /^[-\\d.,%e]+$/.test(cell.textContent) && text.getClientRects().length > 1;
  return isBroken || box.left < frame.left - 1 || box.right > frame.right + 1;
}).map((cell) => cell.textContent)"""
COVERED = """() => [...document.querySelectorAll("#pictures svg")].flatMap((picture) => {
  const boxes = (selector) => [...picture.querySelectorAll(selector)].map((one) => [one, one.getBoundingClientRect()]);
  const meet = (a, b) => a.left + 2 < b.right && b.left + 2 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  const [whole, others] = [picture.getBoundingClientRect(), boxes("text, .marks")];
  const isCut = (box) => box.left < whole.left - 1 || box.right > whole.right + 1 || box.bottom > whole.bottom + 1;
  const isHidden = ([one, box]) => isCut(box) || others.some(([other, its]) => other !== one && meet(box, its));
  return boxes("text").filter(([one]) => one.textContent).filter(isHidden).map(([one]) => one.textContent);
})"""
WIDE_TABLES = [
    "/basis-values?batch=&by.1=lot",
    "/variance-explained?layout=long",
    "/studies",
    "/two-means?diff=0.5+4&alpha=0.05+0.01&split=ratio&dropout=10%25&spreads=unequal&method=textbook",
]


@pytest.mark.parametrize(
    "address",
    [
        "/sf?dist=chi2&x=25&df=1&nc=0",
        "/isf?dist=f&q=0.05&dfn=1&dfd=1&nc=0",
        "/cdf?dist=chi2&x=0.1&df=0.1&nc=0",
        "/cdf?x=-3&df=10&nc=2",
        "/sf?x=1e200&df=10&nc=2",
    ],
)
def test_a_tail_is_shown_or_said_to_be_off_the_scale(page, address):
    text = page.open(address).pictures().text_content()
    assert max(page.tab.evaluate(SHADED), default=0) > 20 or "off the scale" in text


@pytest.mark.parametrize("width", [340, 1280])
def test_no_label_is_cut_off_or_over_the_data(page, width):
    page.tab.set_viewport_size({"width": width, "height": 800})
    for address in [
        "/tolerance-limits?_sample=strength.csv&column=strength&by.1=lot&side=both",
        "/verification?usl=10.05",
        "/process-capability?subgroups=column&target=25",
        "/sampling-plan",
        "/mixed-design",
        "/sf?dist=chi2&x=25&df=1&nc=0",
    ]:
        assert page.open(address).pictures().count()
        assert page.tab.evaluate(COVERED) == [], address


def test_a_picture_follows_the_theme_and_the_width_but_is_saved_on_white(page):
    picture = page.open("/two-means").pictures().first
    assert picture.locator("rect").get_attribute("fill") == "#fff"
    page.tab.emulate_media(color_scheme="dark")
    page.tab.set_viewport_size({"width": 400, "height": 800})
    page.tab.wait_for_function("document.querySelector('#pictures svg').viewBox.baseVal.width < 400")
    assert picture.locator("rect").get_attribute("fill") != "#fff"
    assert b'fill="#fff"' in page.saved("Save as SVG")


def test_the_values_under_the_pointer(page):
    picture = page.open("/two-means").pictures().first
    picture.locator(".marks path").last.hover()
    size, power = page.tab.locator(".tip div").all_text_contents()
    assert (size, power) == ("n per group: 42", f"power: {studies.power(diff=5, sd=8, n=42).power * 100:.4g}%")


@pytest.mark.parametrize("width", [320, 1280])
def test_no_table_is_cut_and_the_answer_is_in_its_first_block(page, width):
    page.tab.set_viewport_size({"width": width, "height": 800})
    for address in WIDE_TABLES:
        page.open(address)
        assert page.tab.evaluate(CUT) == [], address
        assert page.tab.locator("#lines table").first.locator("th.answer").count(), address


def test_nor_on_paper(page):
    page.tab.set_viewport_size({"width": 673, "height": 900})  # A4 within its margins
    for address in WIDE_TABLES:
        page.open(address).tab.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.tab.emulate_media(media="print")
        assert page.tab.evaluate(CUT) == [], address
        page.tab.emulate_media(media="screen")
