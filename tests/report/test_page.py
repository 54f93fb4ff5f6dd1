"""The page in a real browser."""

import pytest
from support.browser import chromium, expect, needs_browser
from support.results import HOSTILE_NAME, MARKUP, fake_run

from lrhiero.report.blocks import Explorer, Section
from lrhiero.report.explorer import explorer_data
from lrhiero.report.page import write_page
from lrhiero.report.study import Study

pytestmark = needs_browser


@pytest.fixture(scope="module")
def tab():
    with chromium() as browser:
        yield browser.new_page(offline=True)


@pytest.fixture
def page(tab, report):
    """A test fails if the page logs anything, or asks for anything but itself."""
    events, address = [], (report / "index.html").as_uri()
    listeners = {
        "console": lambda message: events.append(message.text),
        "pageerror": lambda error: events.append(str(error)),
        "request": lambda request: events.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    tab.set_viewport_size({"width": 1280, "height": 800})
    tab.goto(address)
    expect(tab.locator("#found")).to_have_text("1 to 6 of 130")
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert events == [address]


def numbers(page):
    return page.locator(".sentence h3 span")


def leads(page):
    texts = page.locator(".sentence h3 small").all_inner_texts()
    return [float(text.split()[3].replace("−", "-")) for text in texts]


def test_tables_sort_by_mouse_and_keyboard(page):
    table = page.locator("#table-size-and-speed")
    names = table.locator("tbody td:first-child")
    table.get_by_role("button", name="Rules").click()
    expect(names).to_have_text(["hiero", "gnf-4", "gnf-2", HOSTILE_NAME])
    page.keyboard.press("Enter")
    expect(names).to_have_text(["gnf-2", HOSTILE_NAME, "gnf-4", "hiero"])
    page.keyboard.press("Space")
    expect(names).to_have_text(["gnf-2", "gnf-4", "hiero", HOSTILE_NAME])


def test_sentences_are_sorted_paged_and_searched(page):
    order = page.locator("[name=order]")
    order.focus()
    page.keyboard.press("ArrowDown")
    expect(numbers(page).first).not_to_have_text("#1")
    ahead = leads(page)
    page.click("#next")
    expect(page.locator("#found")).to_have_text("7 to 12 of 130")
    ahead += leads(page)
    assert ahead == sorted(ahead, reverse=True)
    order.select_option("second")
    expect(page.locator("#found")).to_have_text("1 to 6 of 130")
    assert leads(page)[0] < 0 < ahead[-1]

    page.locator("[name=query]").press_sequentially("BUCH never")
    expect(numbers(page)).to_have_text(["#1"])
    expect(page.locator(".source .hit")).to_have_text(["buch"])
    page.check("[name=differing]")
    expect(page.locator("#found")).to_have_text("No sentence matches")


def test_the_wrong_words_are_marked(page):
    page.select_option("[name=marks]", "reference")
    page.fill("[name=query]", "#120")
    expect(numbers(page)).to_have_text(["#120"])
    words = " ".join(page.locator(".line.system .text").all_inner_texts()).split()
    wrong = [word for word in words if word.endswith("-bad")]
    assert wrong
    assert page.locator(".sentence mark").all_inner_texts() == wrong

    # Its derivation is in the second block.
    translation = page.locator(".line.system .text").nth(1).inner_text()
    page.get_by_label("Derivation of sentence 120 by gnf-2").click()
    expect(page.locator(".tree > g > text")).to_have_text(translation.split())


def test_a_derivation_by_keyboard_and_mouse(page):
    button = page.get_by_label("Derivation of sentence 1 by gnf-4")
    button.press("Enter")
    stacks = ["[1,7]", "[4,5] [1,3] [6,7]", "[1,3] [6,7]", "[6,7]", ""]
    expect(page.locator(".steps td.stack")).to_have_text(stacks)
    expect(page.locator(".steps td.prefix").nth(2)).to_have_text("children have never read")
    expect(page.locator(".steps td.orientation").nth(3)).to_have_text("swap")
    expect(page.locator(".aligned")).to_have_count(7)

    page.locator("#derivation-close").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    shown = page.locator(".rule-shown")
    expect(shown).to_have_text("Step 2: X1 nie X2 haben X3 → have never X2 X1 X3")
    expect(page.locator(".aligned.selected")).to_have_count(2)
    page.locator(".tree .node").nth(3).click()
    expect(shown).to_have_text("Step 4: das buch → the book")
    page.locator(".steps tbody tr").nth(2).click()
    expect(page.locator(".selected-word")).to_have_text(["gelesen", "read"])

    page.select_option("#derivation-system", label="hiero")
    expect(page.locator(".steps td.stack")).to_have_count(0)
    page.keyboard.press("Escape")
    expect(page.locator("dialog")).to_be_hidden()
    expect(button).to_be_focused()


def test_a_newly_reached_sentence_opens_its_derivation(page):
    page.locator("#table-reached-with-4-gaps button.link").first.click()
    expect(page.locator("#derivation-title")).to_have_text("de-en · dev #1")
    expect(page.locator(".tree .node")).to_have_count(5)
    page.select_option("#derivation-system", label="gnf-2")
    expect(page.locator("#derivation-body")).to_have_text(
        "The reference is out of reach: reordering."
    )
    page.click("#derivation-close")
    page.select_option("[name=set]", label="de-en · dev")
    page.fill("[name=query]", "search error")
    expect(numbers(page)).to_have_text(["#2", "#3"])


def test_markup_stays_text_and_a_blank_line_has_no_steps(page):
    expect(page.locator(".source .text").nth(1)).to_have_text(MARKUP)
    page.get_by_label(f"Derivation of sentence 2 by {HOSTILE_NAME}").click()
    expect(page.locator("#derivation-body .text").first).to_have_text(MARKUP)
    assert page.evaluate(
        "[window.hacked, document.querySelectorAll('img, td b:not(dialog *)').length]"
    ) == [None, 0]
    page.keyboard.press("Escape")
    page.get_by_label("Derivation of sentence 3 by hiero").click()
    expect(page.locator("#derivation-body")).to_have_text("The sentence is empty.")


def test_each_pair_offers_its_own_systems(tab, workspace):
    pairs = {"de-en": {"tokenized": True}, "cs-en": {"tokenized": True}}
    systems = [{"name": "phrase", "pairs": ["de-en"]}, "hiero", {"name": "lr-cp", "pairs": "cs-en"}]
    study = Study(fake_run(systems, pairs=pairs, sentences=5, baseline="hiero"))
    sections = [Section("sentences", "Sentences", "Sentences", [Explorer()])]
    write_page(workspace / "index.html", study, sections, {}, explorer_data(study))
    tab.goto((workspace / "index.html").as_uri())
    names = tab.locator(".sentence").first.locator(".system .name")
    expect(names).to_have_text(["Aphrase", "Bhiero"])
    tab.select_option("[name=set]", label="cs-en · test")
    expect(names).to_have_text(["Alr-cp", "Bhiero"])
    tab.get_by_label("Derivation of sentence 1 by lr-cp").click()
    expect(tab.locator("#derivation-system option")).to_have_text(["hiero", "lr-cp"])


def test_both_themes_and_a_phone(page):
    def ink():
        label = page.locator(".panel text").first
        return label.evaluate("text => Number(getComputedStyle(text).fill.match(/\\d+/)[0])")

    page.emulate_media(color_scheme="dark")
    assert ink() > 150
    page.click("#theme")
    assert ink() < 100
    assert page.evaluate("document.getElementById('overview').getBoundingClientRect().bottom") < 800

    page.set_viewport_size({"width": 360, "height": 740})
    page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
