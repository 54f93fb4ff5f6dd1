"""The system's Chromium or Chrome, for the tests of pages. They are skipped without one."""

import shutil
from contextlib import contextmanager

import pytest

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
expect.set_options(timeout=30_000)

_PROGRAMS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
_BROWSER = next(filter(None, map(shutil.which, _PROGRAMS)), None)

needs_browser = pytest.mark.skipif(not _BROWSER, reason="no browser: install Chromium or Chrome")


@contextmanager
def chromium():
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=_BROWSER, args=["--disable-gpu"])
        yield browser
        browser.close()
