"""--format html, in headless Chromium."""
import os
import shutil

import pytest
from harness import VENDOR_CONTEXTS
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

QUIET = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--window-size=1400,900"]


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, folder, *arguments, code=1):
        done = folder.run(*arguments, "--format", "html", "--output", "report.html")
        assert done.returncode == code, done.stderr
        self.browser.get((folder / "report.html").as_uri())

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        [element] = self.all(selector)
        return element

    def press(self, *keys):
        webdriver.ActionChains(self.browser).send_keys(*keys).perform()

    def shown_rules(self):
        return sorted(self.browser.execute_script(
            "return [...document.querySelectorAll('.findings > li:not([hidden])')]"
            ".filter(item => item.closest('.card').checkVisibility())"
            ".map(item => item.dataset.rule)"))

    def emulate(self, command, **settings):
        self.browser.execute_cdp_cmd(f"Emulation.{command}", settings)


@pytest.fixture(scope="module")
def browser():
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not driver:
        pytest.skip("chromium and chromedriver are not on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
    for flag in QUIET + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(service=Service(driver), options=options) as started:
        yield started


@pytest.fixture
def page(browser):
    """A script error, or a request that the page's own policy blocks, is in the log."""
    opened = Page(browser)
    yield opened
    opened.emulate("setScriptExecutionDisabled", value=False)
    opened.emulate("setEmulatedMedia", features=[])
    assert browser.get_log("browser") == []


def rules_of(findings):
    return sorted(finding["rule"] for finding in findings)


def test_filters_show_what_they_name(page, violating):
    findings = violating.findings("check", ".")
    page.open(violating, "check", ".")
    assert page.shown_rules() == rules_of(findings)
    severities = [card.get_attribute("data-severity") for card in page.all(".card")]
    assert severities == sorted(severities, key=["error", "warning", "note"].index)
    page.one("[value=warning]").click()
    warnings = [finding for finding in findings if finding["severity"] == "warning"]
    assert page.shown_rules() == rules_of(warnings) != []
    assert page.one("#shown").text.startswith(f"{len(warnings)} of {len(findings)} findings")
    page.one("[type=reset]").click()
    page.one("[value=contexts-syntax]").click()
    assert page.shown_rules() == ["contexts-syntax"]


def test_the_keyboard_searches_moves_and_opens(page, violating):
    page.open(violating, "check", ".")
    everything = page.shown_rules()
    page.press("j", "j", "k", Keys.ENTER)
    assert page.all(".card[open]") == page.all(".card")[:1]
    page.press("/", "VENDOR.RPM skips")
    assert page.shown_rules() == ["contexts-syntax"]
    assert "write 'exact' or 'prefix'" in page.one(".card:not([hidden]) .fix").text
    page.press(Keys.ESCAPE)
    assert page.shown_rules() == everything


def test_the_picture_marks_violations_and_leads_to_them(page, violating, device):
    page.open(violating, "check", ".")
    assert page.all("svg .edge.sets.error") and page.all("svg .edge.fine")
    assert page.all("figure:last-child .error[data-name=vendor_theme_prop]")
    page.one("[data-name=vendor_dispcal_prop]").send_keys(Keys.ENTER)
    assert "core-writes-vendor-property" in page.shown_rules()
    assert "contexts-syntax" not in page.shown_rules()
    page.open(device, "check", ".", code=0)
    assert page.one("h1").text == "No errors or warnings"
    assert page.all("svg .edge") == page.all("svg .edge.fine") != []


def test_the_table_says_who_uses_each_type(page, violating):
    page.open(violating, "check", ".")
    for summary in page.all(".crossings > summary"):
        summary.click()
    rows = {cells[0].split()[0]: cells[1:] for cells in page.browser.execute_script(
        "return [...document.querySelectorAll('.crossings tbody tr')]"
        ".map(row => [...row.cells].map(cell => cell.innerText.trim()))")}
    assert rows["vendor_dispcal_prop"] == ["platform_app (error)", "platform_app"]
    assert rows["debug_prop"] == ["vendor_init", "all vendor domains"]


def test_a_hostile_name_stays_text(page, device):
    name = "\"'></code></pre></script><img/src=x/onerror=document.title='run'>&amp;"
    device.append(VENDOR_CONTEXTS, f"{name} u:object_r:vendor_fan_prop:s0\n")
    page.open(device, "check", ".", "--device-name", "</title>" + name)
    assert name in page.one(".headline").text and name in page.one(".hit").text
    assert page.browser.title.startswith("</title>" + name)
    assert not page.all("img, [src], [onerror]") and len(page.all("script")) == 1
    assert not page.all("[href]:not([href^='#'])")


def test_it_reads_without_scripts(page, violating):
    page.emulate("setScriptExecutionDisabled", value=True)
    page.open(violating, "check", ".")
    assert not page.one("#filters").is_displayed() and page.one("#contents").is_displayed()
    page.all(".card > summary")[0].click()
    assert page.one(".card[open] .shared .fix dd").text
    assert "checked: Android 12" in page.one("#checked").text


def test_it_follows_light_and_dark(page, violating):
    page.open(violating, "check", ".")
    for scheme in "light", "dark":
        page.emulate("setEmulatedMedia",
                     features=[{"name": "prefers-color-scheme", "value": scheme}])
        ink, paper = [int(page.one("body").value_of_css_property(name).split(",")[1])
                      for name in ("color", "background-color")]
        assert (paper - ink if scheme == "light" else ink - paper) > 150


def test_a_policy_that_does_not_compile_is_no_pass(page, tree):
    tree.write("vendor/a.te", "get_prop(nobody, debug_prop)\n")
    page.open(tree, "check", "--all", code=2)
    assert page.one("h1").text == "Not checked"
    assert page.one(".hit").text.strip() == "get_prop(nobody, debug_prop)"
