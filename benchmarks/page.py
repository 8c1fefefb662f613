"""How soon the page shows an answer, and all its pictures, after the last key."""

import statistics

from browsing import Page, chromium, served
from pages import table

KEY_GAP = 120  # ms
TYPED = {  # a form, the label of a field, and what is typed in it before a last digit
    "Sample size, two means": ("/two-means", "Difference", "4."),
    "Power, three groups": ("/anova?solve=power&n=20", "Size of each group", "2"),
    "Sample size, two means with a baseline": ("/adjusted-means", "Difference", "4."),
    "Sample size, a mixed design": ("/mixed-design", "Correlation", "0.5"),
    "Sample size, non-inferiority": ("/non-inferiority", "Margin", "4."),
    "Sample size, bioequivalence": ("/bioequivalence", "True ratio", "0.9"),
    "A difference, from a file": ("/difference", "Confidence", "0.9"),
    "Tolerance limits, from a file": ("/tolerance-limits", "Coverage", "0.9"),
    "Capability, from a file": ("/process-capability", "Upper limit (USL)", "10.0"),
    "A sampling plan": ("/sampling-plan", "Rejectable quality (RQL)", "0.1"),
    "A tail of the t": ("/probabilities", "x", "2."),
}

# From the key's own time stamp to the first frame after the change.
STOPWATCH = """() => {
  window.times = {};
  addEventListener("keydown", ({ timeStamp }) => (window.times = { key: timeStamp }));
  const stop = (own, name) => requestAnimationFrame(() => (own[name] ??= performance.now() - own.key));
  new MutationObserver(() => {
    if (study.dataset.state !== "answered") return;
    stop(times, "answer");
    if (!document.querySelector(".stale")) stop(times, "pictures");
  }).observe(study, { subtree: true, attributeFilter: ["class", "data-state"] });
}"""


def measure(page: Page, address: str, label: str, stem: str) -> list[str]:
    page.open(address).pictures()
    page.tab.evaluate(STOPWATCH)
    runs = []
    for digit in "123456789":
        page.field(label).select_text()
        page.tab.keyboard.type(stem + digit, delay=KEY_GAP)
        runs.append(
            page.tab.evaluate(
                "() => new Promise(function poll(done) { times.pictures ? done(times) : setTimeout(poll, 50, done) })"
            )
        )
    columns = ([run[name] for run in runs] for name in ("answer", "pictures"))
    return [f"{statistics.median(times):.0f} ({max(times):.0f})" for times in columns]


def sections() -> dict[str, str]:
    with served() as server, chromium() as browser:
        page = Page(browser.new_page(base_url=server))
        rows = [[name, *measure(page, *how)] for name, how in TYPED.items()]
    return {"page": table(["Milliseconds: median (worst) of 9", "Answer", "Pictures"], rows)}
