"""The page in a real browser."""

from contextlib import contextmanager

import pytest
from support.browser import chromium, expect, needs_browser
from support.servers import serving

pytestmark = needs_browser

CHEESE, TODAY = "Die Katze hat den Käse gesehen.", "Heute frisst der Hund."
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@contextmanager
def opened(browser, server, **device):
    """Fails if a script does, if the page's policy blocks anything, or if it asks elsewhere."""
    faults, addresses = [], []
    with browser.new_context(permissions=["clipboard-read"], **device) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.on("request", lambda request: addresses.append(request.url))
        page.goto(server.address)
        expect(page.locator("[autofocus]")).to_be_focused()  # It comes after loading.
        yield page
    assert [fault for fault in faults if not fault.startswith("Failed to load resource")] == []
    assert all(address.startswith(f"{server.address}/") for address in addresses)


@pytest.fixture
def page(browser, server):
    with opened(browser, server) as own:
        yield own


def translations(page):
    """What is typed, with the suggestion that follows it."""
    return page.locator(".sentence:not(.untranslated) .field:not(.waiting) .mirror")


def field(page, number=1):
    return page.get_by_label(f"Translation of sentence {number}")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def middle_of(page, word):
    box = translations(page).locator("> span", has_text=word).first.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def copied(page):
    expect(page.locator("#progress")).to_have_text("Copied")
    return page.evaluate("navigator.clipboard.readText()")


def test_a_text_is_translated_and_copied_by_keyboard_alone(page, translator):
    (best, other, *_), *_ = translator.nbest([TODAY], 5)
    page.keyboard.type(f"{CHEESE}\n\n{TODAY}")
    expect(translations(page)).to_have_text(["The cat has seen the cheese.", best.text])

    press(page, "Tab", "ArrowRight", "ArrowRight")
    expect(field(page)).to_have_value("The cat ")
    page.keyboard.type("has s")
    expect(page.locator("#source-mirror mark")).to_have_text(["gesehen"])
    expect(translations(page).first).to_have_text("The cat has seen the cheese.")
    press(page, "Enter")
    expect(field(page)).to_have_value("The cat has seen the cheese.")
    expect(page.locator("#progress")).to_have_text("1 of 2 sentences accepted")

    press(page, "Tab")
    expect(field(page, 2)).to_have_value(best.text)
    press(page, "Tab", "Enter")
    expect(page.locator(".tree > g > text")).to_have_text(list(best.words))
    press(page, "Escape", "Tab", "Enter")
    expect(field(page, 2)).to_have_value(other.text)
    press(page, "ControlOrMeta+z")
    expect(field(page, 2)).to_have_value(best.text)
    press(page, "ControlOrMeta+Shift+z", "Enter")
    expect(page.locator("#copy")).to_be_focused()
    press(page, "Enter")
    assert copied(page) == f"The cat has seen the cheese.\n\n{other.text}"


def test_the_rest_follows_words_that_are_typed_over_the_suggestion(page, translator):
    page.keyboard.type(CHEESE)
    expect(translations(page)).to_have_text(["The cat has seen the cheese."])
    press(page, "Tab", "ArrowRight")
    page.keyboard.type("kitten")
    expect(translations(page)).to_have_text(["The kitten has seen the cheese."])
    press(page, "Space", "ArrowRight")
    expect(field(page)).to_have_value("The kitten has ")
    expect(page.locator("#source-mirror mark")).to_have_text(["gesehen"])
    page.keyboard.type("heard ")
    press(page, "Tab")
    expect(field(page)).to_have_value(translator.complete(CHEESE, "The kitten has heard "))

    expect(page.locator(".tools li").first.locator("b").first).to_have_text("cat")
    press(page, "Tab", "Tab", "Enter")
    expect(field(page)).to_have_value("The cat has seen the cheese.")


def test_a_late_completion_never_replaces_newer_words(page):
    page.fill("#source", CHEESE)
    expect(translations(page)).to_have_count(1)
    held = []
    page.route("**/page/completion", lambda route: held.append(route), times=1)
    field(page).press_sequentially("My kitten ")
    press(page, "Enter")
    expect(field(page)).to_have_value("My kitten ")
    held.pop().continue_()
    expect(field(page)).to_have_value("My kitten has seen the cheese.")
    expect(page.locator("#copy")).to_be_focused()


def test_a_sentence_can_end_early_and_keeps_its_text_while_others_change(page):
    page.fill("#source", CHEESE)
    expect(translations(page)).to_have_count(1)
    field(page).press_sequentially("The cat")
    press(page, "Escape")
    page.fill("#source", f"Der Hund schläft. {CHEESE}")
    expect(translations(page)).to_have_text(["The dog sleeps.", "The cat"])
    page.fill("#source", "")
    expect(page.locator("#empty")).to_be_visible()
    page.fill("#source", CHEESE)
    expect(translations(page)).to_have_text(["The cat"])


def test_pointing_at_a_word_marks_its_source(page):
    page.fill("#source", f"😀 {CHEESE}")
    expect(translations(page)).to_contain_text(["cheese"])
    for word, source in {"cheese": "Käse", "seen": "gesehen"}.items():
        page.mouse.move(*middle_of(page, word))
        expect(page.locator("#source-mirror mark")).to_have_text([source])
    page.mouse.move(0, 0)
    expect(page.locator("mark")).to_have_count(0)


def test_on_a_phone_all_is_done_by_touch_and_nothing_is_too_wide(browser, server, translator):
    (_, other, *_), *_ = translator.nbest([CHEESE], 5)
    with opened(browser, server, **PHONE) as page:
        page.fill("#source", f"{CHEESE} {'Hund' * 30}")
        expect(translations(page)).to_have_count(2)
        page.touchscreen.tap(*middle_of(page, "seen"))
        expect(field(page)).to_have_value("The cat has ")
        expect(page.locator(".active .original mark")).to_have_text(["gesehen"])
        page.get_by_role("button", name="Next word").tap()
        expect(field(page)).to_have_value("The cat has seen ")
        page.get_by_role("button", name=other.text, exact=True).tap()
        expect(field(page)).to_have_value(other.text)
        page.get_by_role("button", name="Derivation").tap()
        expect(page.locator(".tree > g > text")).to_have_text(list(other.words))
        assert page.evaluate("derivation.scrollWidth <= derivation.clientWidth")
        page.get_by_role("button", name="Close").tap()
        page.get_by_role("button", name="Accept").tap()
        expect(field(page, 2)).to_be_focused()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_markup_stays_text(page, translator):
    text = 'der <b>Hund</b> <img src=x onerror="hacked=1"> &amp; <u>katze</u>'
    page.fill("#source", text)
    expect(translations(page)).to_have_text(translator.translate([text]))
    field(page).press("Tab")
    page.keyboard.type("<img src=y onerror=hacked=2>")
    page.get_by_role("button", name="Derivation").click()
    expect(page.locator("#derivation-title")).to_have_text("Derivation, without your changes")
    assert page.evaluate("[window.hacked, document.querySelector('img, u')]") == [None, None]


def test_each_pair_has_its_own_translation(page):
    page.fill("#source", "hund")
    expect(translations(page)).to_have_text(["dog"])
    field(page).fill("dogs")
    page.select_option("#pair", label="English → Portuguese (Brazil)")
    expect(page.locator("#target-name")).to_have_text("Portuguese (Brazil)")
    expect(page.locator(".sentence .field")).to_have_attribute("lang", "pt-BR")
    expect(field(page)).to_have_value("")


def test_refusals_are_shown_and_lose_nothing(browser, translator):
    with serving(api_key="key", char_limit=40) as server, opened(browser, server) as page:
        problem = page.get_by_role("alert")
        page.keyboard.type("wrong\n")
        page.keyboard.insert_text("Der Hund schläft.")
        expect(problem).to_contain_text("Invalid API key")
        page.fill("#key", "key")
        press(page, "Enter")
        expect(translations(page)).to_have_text(["The dog sleeps."])
        expect(problem).to_be_hidden()

        field(page).fill("The d")
        page.fill("#source", f"Der Hund schläft. {CHEESE}")
        expect(problem).to_contain_text("exceeds text limit (40)")
        page.context.set_offline(True)
        page.fill("#source", "Der Hund schläft. Die Katze frisst.")
        expect(problem).to_contain_text("The server does not answer")
        page.context.set_offline(False)
        page.get_by_role("button", name="Try again").click()
        expect(translations(page)).to_have_text(["The dog sleeps.", "The cat eats."])
        expect(field(page)).to_have_value("The d")

        page.context.set_offline(True)
        field(page).fill("The puppy ")
        expect(problem).to_be_visible()
        page.context.set_offline(False)
        page.get_by_role("button", name="Try again").click()
        completed = translator.complete("Der Hund schläft.", "The puppy ")
        expect(translations(page).first).to_have_text(completed)
        expect(problem).to_be_hidden()
