import os

import pytest
from browser import Served, launch_chromium
from playwright.sync_api import Error, expect, sync_playwright
from projects import client_of

expect.set_options(timeout=60_000)  # The first plan may have to compile.


@pytest.fixture
def client(tmp_path):
    with client_of(tmp_path) as client:
        yield client


@pytest.fixture(scope="session")
def chromium():
    with sync_playwright() as playwright:
        try:
            browser = launch_chromium(playwright)
        except Error:
            if os.environ.get("TOURWEAVE_REQUIRE_BROWSER"):
                raise
            pytest.skip("Chromium is not installed; `make browser` installs it")
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    served = Served(tmp_path_factory.mktemp("projects"))
    yield served
    served.kill()


@pytest.fixture
def page(chromium, server):
    context = chromium.new_context(
        viewport={"width": 1280, "height": 800}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, errors, requests = context.new_page(), [], []
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server.url)
    yield page
    context.close()
    assert not errors
    assert all(url.startswith("http://127.0.0.1:") for url in requests)
