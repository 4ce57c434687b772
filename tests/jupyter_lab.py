"""A real JupyterLab on loopback, started as `run.py` starts it, and a real Chromium to look at it."""

import contextlib
import json
import os
import runpy
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect, sync_playwright

from course_files import ROOT

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
CHROMIUM = os.environ.get("COURSE_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
QUIET += ["--disable-gpu"]  # imitating a graphics card costs time
OFFLINE = {"apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False}}
SETTINGS = OFFLINE | {"notebook-extension/tracker": {"windowingMode": "none"}}  # so that every cell is in the page


@contextlib.contextmanager
def server(folder, user_settings=SETTINGS):
    """Serve a copy of the notebooks from this scratch folder, and yield the server's own description."""
    for name in ("notebooks", "exercises"):
        shutil.copytree(ROOT / name, folder / "course" / name)
    for name, settings in user_settings.items():
        path = folder / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(settings))
    private = ("JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR")
    environment = os.environ | {name: str(folder / name) for name in private}
    environment["JUPYTERLAB_SETTINGS_DIR"] = str(folder / "settings")
    options = ["--no-browser", "--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    command = [sys.executable, *runpy.run_path(str(ROOT / "run.py"))["lab_command"](options)]
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder / "course", env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 90
        while "Use Control-C" not in (folder / "log").read_text():
            assert process.poll() is None and time.monotonic() < deadline, (folder / "log").read_text()
            time.sleep(0.2)
        yield json.loads(next((folder / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json")).read_text())
    finally:
        process.terminate()
        process.wait(30)


@contextlib.contextmanager
def browser_page(width=1280, height=900):
    if not CHROMIUM:
        reason = "no Chromium or Chrome on the PATH: install one, or put its path in COURSE_BROWSER"
        (pytest.fail if os.environ.get("COURSE_REQUIRE_BROWSER") else pytest.skip)(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        expect.set_options(timeout=90_000)
        yield browser.new_page(viewport={"width": width, "height": height})
        browser.close()


def open_notebook(page, lab, path):
    page.goto(f"{lab['url']}lab/tree/{path}?token={lab['token']}&reset")
    expect(page.locator(".jp-Notebook:visible .jp-Cell").first).to_be_visible()
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")


def run_all(page):
    # While JupyterLab is still settling, a change of focus can close the menu again.
    for attempts_left in (3, 2, 1, 0):
        page.get_by_role("menuitem", name="Run", exact=True).click()
        try:
            page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click(timeout=8000)
            return
        except BrowserTimeout:
            if not attempts_left:
                raise
            page.keyboard.press("Escape")


def wait_until_run(page):
    expect(page.locator(".jp-InputPrompt:visible", has_text="[*]")).to_have_count(0)
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
