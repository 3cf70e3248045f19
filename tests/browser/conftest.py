import pytest

from ..support.programs import SERVE, chromium, free_port, serving

# Not localhost to the browser, so not a secure context: there is no clipboard API.
PLAIN_HTTP_HOST = "calculator.test"


@pytest.fixture(scope="session")
def browser():
    with chromium(f"--host-resolver-rules=MAP {PLAIN_HTTP_HOST} 127.0.0.1") as launched:
        yield launched


@pytest.fixture(scope="session")
def site(browser):
    port = free_port()
    with serving([*SERVE, "--port", str(port)], port) as (address, _):
        yield address


@pytest.fixture
def visit(browser, site):
    """Opens a page in a new context. Any console error, or request to another origin, fails the test."""
    contexts, faults = [], []

    def open_page(url="/", width=1280, expected_error=None, origin=site, height=800, plotly=False, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, base_url=origin, **options)
        if not plotly:
            # Most tests have no use for it, and it takes a second to load.
            context.route("**/plotly.min.js", lambda route: route.fulfill(content_type="text/javascript"))
        contexts.append(context)
        context.set_default_timeout(15_000)
        page = context.new_page()

        def on_console(message):
            if message.type == "error" and not (expected_error and expected_error in message.text):
                faults.append(message.text)

        page.on("console", on_console)
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url.startswith(f"{origin}/") or faults.append(request.url))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
