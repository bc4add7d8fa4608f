"""Headless Chromium that can reach loopback and nothing else."""

import contextlib
import os
import shutil
import tempfile
from unittest import mock

import pytest

needs_browser = pytest.mark.skipif(
    not shutil.which("chromedriver"), reason="needs Chromium, and chromedriver on PATH"
)

_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
)


@contextlib.contextmanager
def chromium():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    if binary := shutil.which("chromium"):
        options.binary_location = binary
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    offline = mock.patch.dict(os.environ, SE_OFFLINE="true", SE_AVOID_STATS="true")
    with offline, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        for flag in (*_FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * is_root):
            options.add_argument(flag)
        driver = webdriver.ChromeService(shutil.which("chromedriver"))
        with webdriver.Chrome(options, driver) as browser:
            yield browser


def set_width(browser, width, height=900):
    """A window cannot be made as narrow as a phone, but the page within it can."""
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
