"""WebKit and Firefox as Debian ships them. Playwright can drive only its own builds of these."""

import json
import os
import subprocess
import time
import warnings
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass

from selenium import webdriver
from selenium.webdriver.common.keys import Keys

from .programs import require

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "'telnetlib' is deprecated", DeprecationWarning)
    from marionette_driver.marionette import Marionette

PATIENCE = 20  # seconds
FIREFOX_PREFS = {
    # Any free port, which Firefox then writes in its profile.
    "marionette.port": 0,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.startup.page": 0,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "extensions.update.enabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    # With no names looked up and no proxy, the services that are left cannot call out either.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
}


def wait_for(read, expected, patience=PATIENCE):
    """Call `read` until it returns `expected`, and fail if that takes more than `patience` seconds."""
    deadline = time.monotonic() + patience
    while (found := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.05)
    assert found == expected, f"expected {expected!r}\n   found {found!r}"


@dataclass
class Tab:
    """A browser's tab. The callable fields are the calls in which Selenium and Marionette differ."""

    name: str
    driver: webdriver.WebKitGTK | Marionette
    open: Callable
    back: Callable
    address: Callable
    press: Callable
    run: Callable

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def click(self, selector):
        element = self.find(selector)
        # A driver scrolls it only to the window's edge, where a sticky bar may cover it.
        self.run("arguments[0].scrollIntoView({ block: 'center', behavior: 'instant' })", element)
        self.press(element)

    def type(self, selector, text):
        """Type over what the box holds."""
        self.click(selector)
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL)
        self.find(selector).send_keys(text)

    def follow(self, selector):
        """Click a link, and wait for its page to load."""
        target = self.find(selector).get_property("href")
        self.click(selector)
        # Marionette listens for `unload` while a script runs, which keeps a page out of the
        # back/forward cache. So none runs until the page has gone.
        wait_for(self.address, target)
        self.expect("return [location.href, document.readyState]", [target, "complete"])

    def expect(self, script, expected):
        """Wait until the script returns `expected`."""
        wait_for(lambda: self.run(script), expected)


@contextmanager
def _running(command, **options):
    """Run a command until the block ends, and yield its process."""
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def _screen():
    """Run an X server on a display that it finds free, and yield the display's name."""
    command = [require("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24"]
    with _running(command, stdout=subprocess.PIPE, text=True) as server:
        number = server.stdout.readline().strip()
        assert number, "Xvfb did not start"
        yield f":{number}"


def _at_home_in(folder):
    """Return an environment in which a browser keeps its files in `folder`, away from the user's own."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    return kept | {"HOME": str(folder)}


@contextmanager
def webkit(folder):
    """Run WebKit with its files in `folder`, and yield a `Tab`."""
    # Given the driver's path, Selenium does not run Selenium Manager, which would download one.
    path = require("WebKitWebDriver")
    with _screen() as display:
        env = _at_home_in(folder) | {
            "DISPLAY": display,
            "GDK_BACKEND": "x11",
            # Without a graphics card, compositing only costs time.
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
        }
        service = webdriver.WebKitGTKService(path, env=env, log_output=str(folder / "webkit.log"))
        with warnings.catch_warnings():
            # Selenium warns of its own call.
            warnings.filterwarnings("ignore", "setting remote_server_addr", DeprecationWarning)
            driver = webdriver.WebKitGTK(service=service)
        with driver:
            driver.set_page_load_timeout(PATIENCE)
            yield Tab(
                "webkit",
                driver,
                open=driver.get,
                back=driver.back,
                address=lambda: driver.current_url,
                press=lambda element: element.click(),
                run=driver.execute_script,
            )


@contextmanager
def firefox(folder):
    """Run Firefox with its profile in `folder`, and yield a `Tab`."""
    command = [require("firefox-esr", "firefox"), "--headless", "--marionette", "--profile", folder]
    prefs = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in FIREFOX_PREFS.items())
    (folder / "user.js").write_text("".join(prefs))
    port = folder / "MarionetteActivePort"
    with (
        (folder / "firefox.log").open("w") as log,
        _running(command, env=_at_home_in(folder), stdout=log, stderr=log),
    ):
        wait_for(lambda: port.exists() and bool(port.read_text()), True, patience=120)
        driver = Marionette(port=int(port.read_text()))

        def press(element):
            # `element.click()` leaves an `unload` listener behind, which keeps the page out of the cache.
            driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"}).click(element).perform()

        def run(script, *arguments):
            return driver.execute_script(script, arguments, sandbox=None)

        try:
            driver.start_session()
            driver.timeout.page_load = PATIENCE
            yield Tab(
                "firefox",
                driver,
                open=driver.navigate,
                back=driver.go_back,
                address=driver.get_url,
                press=press,
                run=run,
            )
        finally:
            driver.cleanup()
