"""A first visit and then typing, on a slow phone: 1.6 Mbit/s, 150 ms and a quarter of the processor."""

import time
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


# From the last key to just after the frame that paints an answer to it.
TIME_KEYS = """
addEventListener("keydown", (event) => (window.pressed = event.timeStamp), true);
window.nextAnswer = (figure) => new Promise((resolve) => {
  const observer = new MutationObserver(() => {
    if (!document.querySelector("#answer").dataset.query.split("&").includes(figure)) return;
    observer.disconnect();
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(performance.now() - pressed);
    requestAnimationFrame(() => port2.postMessage(0));
  });
  observer.observe(document.querySelector(".calculator"), { childList: true });
});
"""
ROUND_TRIP = """async () => {
  const start = performance.now();
  await (await fetch("/healthz", { cache: "no-store" })).text();
  return performance.now() - start;
}"""
# A page, and the box to type in, which holds 10,000.
TYPED_IN = {
    f"{USUAL}&pv=10000": "pv",
    "/loan?amount=10000&rate=6.5&years=30": "amount",
    "/retire?age=35&retire=65&saving=700&spending=3000&rate=6&inflation=2.5&savings=10000": "savings",
}
EDITS = 9
BETWEEN_KEYS_MS = 150
BETWEEN_EDITS_MS = 1200


def slow_page(browser, script):
    """Open a page that is throttled like a slow phone, and runs `script` before anything loads."""
    context = browser.new_context(viewport={"width": 390, "height": 844}, is_mobile=True, has_touch=True)
    page = context.new_page()
    page.add_init_script(script)
    session = context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", NETWORK)
    session.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    return page


def first_visit(browser, url):
    """Return when the answer and the chart appear, the longest task, and the bytes fetched."""
    page = slow_page(browser, WATCH)
    page.goto(url, wait_until="networkidle")
    page.locator("#chart").scroll_into_view_if_needed()
    page.wait_for_timeout(1500)
    seen = page.evaluate("seen") | {"bytes": page.evaluate(BYTES)}
    page.context.close()
    return seen


def time_typing(browser, url, name):
    """Return the median milliseconds for a bare round trip, for one key, and for the last of three keys."""
    page = slow_page(browser, TIME_KEYS)
    page.goto(url, wait_until="networkidle")
    page.locator(f"#{name}").click()
    page.keyboard.press("End")

    def edit(keys, value):
        """Press the keys, and return the milliseconds from the last to the answer for `value`."""
        page.wait_for_timeout(BETWEEN_EDITS_MS)
        page.evaluate("(figure) => void (window.painted = nextAnswer(figure))", f"{name}={value}")
        for number, key in enumerate(keys):
            if number > 0:
                time.sleep(BETWEEN_KEYS_MS / 1000)
            page.keyboard.press(key)
        return page.evaluate("painted")

    trips = []
    single_keys = []
    bursts = []
    for digit in range(1, EDITS + 1):
        page.wait_for_timeout(2 * BETWEEN_EDITS_MS)
        trips.append(page.evaluate(ROUND_TRIP))
        single_keys.append(edit([str(digit)], f"10000{digit}"))
        # Only the last key gives the value waited for, so an earlier reply cannot stop the clock.
        bursts.append(edit(["1", "2", "3"], f"10000{digit}123"))
        edit(["Backspace"] * 4, 10000)
    page.context.close()
    return median(trips), median(single_keys), median(bursts)


def report_typing():
    """Print how soon each calculator answers a key press."""
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port) as (address, _), chromium() as browser:
        for url, name in TYPED_IN.items():
            trip, key, burst = time_typing(browser, address + url, name)
            print(
                f"typing on {url.partition('?')[0]}: round trip {trip:.0f} ms, "
                f"one key {key:.0f} ms ({key / trip:.1f}x), "
                f"last of three {burst:.0f} ms ({burst / trip:.1f}x)"
            )


def report_phone():
    """Print the medians for a first visit to the usual page."""
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port) as (address, _), chromium() as browser:
        url = f"{address}{USUAL}&pv=10000"
        # The server's first reply is slower than the rest, so it is not counted.
        first_visit(browser, url)
        visits = [first_visit(browser, url) for _ in range(RUNS)]
    answer, chart, size, task = (
        median(visit[name] for visit in visits) for name in ("answer", "chart", "bytes", "task")
    )
    cost = f"{size / 1000:.0f} KB, longest task {task:.0f} ms"
    print(f"slow phone: answer {answer:.0f} ms, chart {chart:.0f} ms, {cost}")
