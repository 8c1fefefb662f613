"""How soon the page shows an answer, and all its pictures, after the last key."""

import statistics

from browsing import Page, chromium, served
from pages import table

KEY_GAP = 120  # ms, so that the last key comes while a picture for the one before is being drawn
TYPED = {  # a question, the label of a field, and what is typed in it before a last digit
    "Sample size, t test": ("/sample-size?d=0.5&exact", "Effect size d", "0.4"),
    "Power, one-way ANOVA": ("/power?test=anova&f=0.25&groups=4&n=20&exact", "Size of each group", "2"),
    "Sample size, ANCOVA": ("/sample-size?test=ancova&f=0.25&groups=3&covariates=2&exact", "Cohen's f", "0.2"),
    "Sample size, equivalence": ("/equivalence", "True ratio", "0.9"),
    "Effect, from a file": ("/effect", "Confidence", "0.9"),
    "Tolerance, from a file": ("/tolerance", "Coverage", "0.9"),
    "Capability, from a file": ("/capability", "Upper limit (USL)", "10.0"),
    "Sampling plan": ("/plan", "Rejectable quality (RQL)", "0.1"),
    "A tail of the t": ("/distribution", "x", "2."),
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
