"""The first visit on a slow phone: Chromium at 1.6 Mbit/s and 150 ms, with a quarter of the processor."""

from statistics import median

from ..support.programs import SERVE, chromium, free_port, serving
from .pages import USUAL

RUNS = 5
NETWORK = {"offline": False, "latency": 150, "downloadThroughput": 200_000, "uploadThroughput": 94_000}
# Each moment is that of the first frame in which the element has its place on the page.
WATCH = """
window.seen = { task: 0 };
const note = (task) => (seen.task = Math.max(seen.task, task.duration));
new PerformanceObserver((list) => list.getEntries().forEach(note))
  .observe({ type: "longtask", buffered: true });
(function look() {
  for (const [name, selector] of [["answer", "#headline"], ["chart", ".plot polyline"]]) {
    if (document.querySelector(selector)?.getBoundingClientRect().width) seen[name] ??= performance.now();
  }
  if (!seen.chart) requestAnimationFrame(look);
})();
"""
BYTES = "performance.getEntries().reduce((total, entry) => total + (entry.transferSize ?? 0), 0)"


def first_visit(browser, url):
    context = browser.new_context(viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True)
    page = context.new_page()
    page.add_init_script(WATCH)
    session = context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", NETWORK)
    session.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    page.goto(url, wait_until="networkidle")
    page.locator("#chart").scroll_into_view_if_needed()
    page.wait_for_timeout(1500)
    seen = page.evaluate("seen") | {"bytes": page.evaluate(BYTES)}
    context.close()
    return seen


def report_phone():
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port) as (address, _), chromium() as browser:
        visits = [first_visit(browser, f"{address}{USUAL}&pv=10000") for _ in range(RUNS + 1)][1:]
    answer, chart, size, task = (
        median(it[name] for it in visits) for name in ("answer", "chart", "bytes", "task")
    )
    cost = f"{size / 1000:.0f} KB, longest task {task:.0f} ms"
    print(f"slow phone: answer {answer:.0f} ms, chart {chart:.0f} ms, {cost}")
