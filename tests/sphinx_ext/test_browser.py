"""Previews, back-links and the column of labels, in a real browser and from local files."""

import pytest
from browser_support import chromium
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from support import fold

THEMES = ("alabaster", "furo", "pydata_sphinx_theme", "sphinx_rtd_theme")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as driver:
        yield driver


def open_site(browser, project, theme, page="index"):
    project.configure(html_theme=theme, mlbib_style="plain", mlbib_previews=True, mlbib_back_links=True)
    project.pages("First :cite:`ecume`, then :cite:`bahr` :footcite:`quill`.", sources=".. bibliography::\n   :all:")
    result = project.command("html", "-W")
    assert result.returncode == 0, result.stderr
    browser.get((project.folder / f"html/{page}.html").as_uri())


def test_a_preview_follows_the_pointer_and_the_keyboard(browser, project):
    open_site(browser, project, "furo")
    french, arabic, footnote = browser.find_elements(By.CSS_SELECTOR, ".bibtex-citation a")
    preview, tooltip = browser.find_element(By.ID, "mlbib-preview"), french.get_attribute("title")
    assert not preview.is_displayed()

    ActionChains(browser).move_to_element(french).perform()
    assert fold(preview.text) == "Émile Écuyer. L’écume. Phare, 2e édition, mai 1987."
    assert preview.find_element(By.CSS_SELECTOR, "[lang=fr] em").text == "L’écume"
    ActionChains(browser).move_to_element(preview).pause(0.4).perform()
    assert preview.is_displayed()
    ActionChains(browser).move_to_element(browser.find_element(By.CSS_SELECTOR, "article h1")).perform()
    WebDriverWait(browser, 10).until(lambda _: not preview.is_displayed())
    assert french.get_attribute("title") == tooltip != ""

    french.send_keys(Keys.TAB)
    assert (browser.switch_to.active_element, arabic.get_attribute("aria-describedby")) == (arabic, "mlbib-preview")
    assert "البحر" in preview.find_element(By.CSS_SELECTOR, "[lang=ar][dir=rtl]").text
    arabic.send_keys(Keys.TAB)
    assert preview.text.startswith("Ann Quill")
    footnote.send_keys(Keys.ESCAPE)
    assert not preview.is_displayed()


@pytest.mark.parametrize("theme", THEMES)
def test_labels_stay_in_one_column_and_a_back_link_leads_to_its_preview(browser, project, theme):
    open_site(browser, project, theme, "sources")
    labels = browser.find_elements(By.CSS_SELECTOR, ".citation > .label")
    assert len(labels) == 6
    assert len({label.rect["x"] for label in labels}) == 1
    assert browser.find_element(By.CSS_SELECTOR, "#cite-bahr > p").value_of_css_property("direction") == "rtl"

    browser.find_element(By.CSS_SELECTOR, "#cite-bahr > p a").click()
    WebDriverWait(browser, 10).until(lambda _: browser.find_elements(By.ID, "mlbib-preview"))
    link = browser.find_element(By.CSS_SELECTOR, ".bibtex-citation:target a")
    ActionChains(browser).move_to_element(link).perform()
    preview = browser.find_element(By.ID, "mlbib-preview")
    assert "البحر" in preview.text
    assert 0 <= preview.rect["x"] <= 1200 - preview.rect["width"]


@pytest.mark.parametrize("theme", THEMES)
def test_a_right_to_left_entry_stands_beside_its_label_and_wraps_only_if_it_must(browser, project, theme):
    open_site(browser, project, theme, "sources")
    label, text = browser.find_elements(By.CSS_SELECTOR, "#cite-bahr > :is(.label, p)")
    for words, wraps in (("كتاب البحر", False), ("كتاب البحر " * 40, True)):
        browser.execute_script("arguments[0].textContent = arguments[1]", text, words)
        assert text.rect["x"] >= label.rect["x"] + label.rect["width"] - 1
        assert abs(text.rect["y"] - label.rect["y"]) < label.rect["height"] / 2
        assert (text.rect["height"] > 40) == wraps


def test_previews_are_a_setting_and_stay_out_of_the_search_index(project):
    project.pages(":cite:`quill`", sources=".. bibliography::")
    assert "mlbib-preview" not in project.build().read("index.html")
    build = project.build(mlbib_previews="1")
    assert build.page().texts("//template") == ["Ann Quill, Bo van Marlow, and Cy Reed. Tides. Keel, 2001."]
    assert '"keel":1' in build.read("searchindex.js").replace(" ", "")
    assert "mlbib-preview" not in build.read("sources.html")
    assert project.build(quiet=False, mlbib_previews="often").codes == ["bad-option"]
