import re
import subprocess
import sys

import pytest

from chipcal import read_case
from chipcal.fem.chip import solve_chip
from chipcal.risk.crack import crack_risk

pytestmark = pytest.mark.slow

START = {"chip.size": "1206", "load.strain": 0.0015}


@pytest.fixture(scope="module")
def address(browser):
    command = [sys.executable, "-m", "chipcal", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


class Page:
    def __init__(self, browser):
        self.browser = browser

    def __getitem__(self, name):
        return self.browser.find_element("id", name)

    def text(self, name):
        script = "return document.getElementById(arguments[0])?.textContent ?? ''"
        return self.browser.execute_script(script, name)

    def type(self, name, text):
        self[name].clear()
        self[name].send_keys(text)

    def until(self, condition, seconds=30):
        from selenium.webdriver.support.wait import WebDriverWait

        WebDriverWait(self.browser, seconds, 0.05).until(lambda _: condition())

    def shows(self, case):
        self.until(
            lambda: self.text("probability") == f"{100 * crack_risk(case)['probability']:.3g}"
        )


@pytest.fixture
def page(browser, address):
    browser.get(address)
    page = Page(browser)
    page.shows(START)
    return page


def test_results_follow_typing_and_the_link_restores_them(page, browser, address):
    before = page["section"].get_attribute("innerHTML")
    page.type("chip.thickness", "50 mil")
    page.type("load", "0.21 %")
    case = {**START, "chip.thickness": 1.27, "load.strain": 0.0021}
    page.shows(case)
    assert page["section"].get_attribute("innerHTML") != before
    assert "50+mil" in page["download"].get_attribute("href")
    link = page["link"].get_attribute("href")
    browser.get("about:blank")
    browser.get(link)
    page.shows(case)
    assert page["chip.thickness"].get_attribute("value") == "50 mil"
    loaded = browser.execute_script("return performance.getEntriesByType('resource')")
    assert loaded and all(entry["name"].startswith(address) for entry in loaded)


def test_another_kind_of_load_keeps_the_bend(page):
    page["load.kind"].send_keys("deflection")
    page.until(lambda: page.text("load-unit") == "(mm)")
    deflection = float(page["load"].get_attribute("value"))
    assert deflection == pytest.approx(0.0015 * 90**2 / (6 * 1.575), rel=1e-4)


def test_messages_stand_beside_their_fields(page):
    page.type("board.thickness", "0.5")
    page.until(lambda: "outside" in page.text("board.thickness-note"))
    page.type("load", "2000")
    page.until(lambda: "unit slip" in page.text("load-note"))
    assert page.text("probability") == ""


def test_nothing_overflows_a_phone(page, browser):
    phone = {"width": 340, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    width = browser.execute_script("return document.documentElement.scrollWidth")
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width == 340


def test_check_with_fe(page, browser):
    page["dim"].send_keys("2D")
    page["check"].click()
    force = solve_chip(read_case(START).specimen, 2)["force"]
    page.until(lambda: page["check"].is_enabled(), 180)
    assert page.text("fe-force") == f"{force:.3g}"
    page.until(lambda: browser.execute_script("return document.images[0].naturalWidth"))
    page.type("load", "0.001")
    page.until(lambda: "has changed" in page.text("check-status"))
