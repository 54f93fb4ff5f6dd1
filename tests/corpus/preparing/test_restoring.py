import pytest
from support.restoring import GERMAN, learned, written
from support.texts import lines_of, prepare, write_corpus

from lrhiero.corpus.preparing.preparation import Preparation

PREPARATION = learned(GERMAN)

LITERALS = [
    ("{a} vor {b}", "⟦text⟧ after ⟦text⟧", "0-2 1-1 2-0", "{b} after {a}"),
    ("%s hat %d", "⟦number⟧ in ⟦text⟧", "0-2 1-1 2-0", "%s in %d"),
    ("Mappe {a} ist neu", "folder is new", "0-0 2-1 3-2", "Folder {a} is new"),
    ("Mappe {a} ist neu", "folder of age is new", "0-0 1-1 1-2 2-3 3-4", "Folder {a} is new"),
    ("Mappe {a}", "⟦text⟧ folder ⟦text⟧ ⟦code⟧", "0-1 1-2", "Folder {a}"),
    ("Die Mappe", "the %(x)s { folder <b> www.a.org", "0-0 1-2", "The folder"),
    ("%d Prozent mehr", "⟦number⟧ % more", None, "%d%% more"),
    ("<b>Forschung</b>", "r & d", "0-0 0-2", "<b>R&amp;D</b>"),
    ("Mappe%(a)s%(b)s neu", "folder ⟦text⟧ new ⟦text⟧", "0-0 1-1 2-3 3-2", "Folder%(a)s new %(b)s"),
    ("%s drucken", "print ⟦text⟧", "0-1 1-0", "Print %s"),
    ("🎉 Neue Mappe", "⟦*⟧ new folder", None, "🎉 New folder"),
    ("Bei M&uuml;ller", "at müller", None, "At M&uuml;ller"),
    ("Nur $50", "just 30,000 50", None, "Just $50"),
    ("Nur $HOME$DIR", "just ⟦text⟧ ⟦text⟧", None, "Just $HOME$DIR"),
    ("Nur 5 $", "just 5 dollars", None, "Just 5 dollars"),
]
MARKUP = [
    (
        "Bitte Mappe <b>drucken</b>.",
        "please print folder .",
        "0-0 1-2 2-1 3-3",
        "Please <b>print</b> folder.",
    ),
    ("<p>Mappe <i>neu</i>.</p>", "a new folder .", "0-2 1-1 2-3", "<p>A <i>new</i> folder.</p>"),
    ("<b>Ist neu</b> da", "is all new", "0-0 1-2 2-1", "<b>Is all new</b>"),
    (
        "<a>Ist <b>da</b></a> nie",
        "is not at all here",
        "0-0 1-4 2-1 2-2 2-3",
        "Is not at all <a><b>here</b></a>",
    ),
    ("Es <b>ist</b> <i>ja</i> da", "it is all here", "0-0 1-1 3-3", "It <b>is</b> <i>all</i> here"),
    ("<b>Kann</b> <i>nicht</i>", "cannot", "0-0 1-0", "<b>Cannot</b><i></i>"),
    ("Da *neu, alt* ist", "here , old is new", "0-0 2-1 3-2 4-3", "Here, *old* is new"),
    ("Da <a><b>zu</b> <i>tun</i></a>", "here to do", "0-0 2-2", "Here <a><b>to</b> <i>do</i></a>"),
    (
        "{a} <a>Mappe <x/> <i>da</i></a>",
        "⟦text⟧ ⟦text⟧ here",
        "0-1 2-0 3-2",
        "<a><x/> {a} <i>here</i></a>",
    ),
    ("<x/> <b>{a} da</b>", "⟦text⟧ ⟦text⟧ here", "0-1 1-0 2-2", "<b>{a}</b> <x/> here"),
    ("Hat *nicht* Platz", "doesn 't fit", "1-1 2-2", "*Doesn't* fit"),
    ("Siehe [die Seite](#A), da", "see the page , here", None, "See [the page](#A), here"),
    ("  3. Mappe drucken", "print folder", "0-1 1-0", "  3. Print folder"),
    ("<td>Wort</td> <td>feld</td>", "word ⟦¶⟧ field", None, "<td>Word</td> <td>field</td>"),
    ("Mappe &drucken", "print folder", "0-1 1-0", "&Print folder"),
    ("Op_tionen", "options", None, "Op_tions"),
    ("Drucken(&R)...", "print ...", None, "P&rint..."),
    ("&Drucken...", "打印 ...", None, "打印(&D)..."),
    ("Op~tionen\tStrg+O", "options", None, "Op~tions\tStrg+O"),
    ("Op&amp;tionen", "options", None, "Op&amp;tions"),
    ("Mappe {b}drucken{/b}", "print folder", "0-1 1-0", "{b}Print{/b} folder"),
    ("Mappe &lt;b&gt;neu&lt;/b&gt;", "new folder", "0-1 1-0", "&lt;b&gt;New&lt;/b&gt; folder"),
    (
        "Hat {n, plural, one {Mappe} other {Mappen}} Platz",
        "has ⟦¶⟧ folder ⟦¶⟧ folders ⟦¶⟧ room",
        None,
        "Has {n, plural, one {folder} other {folders}} room",
    ),
    (
        "{n, plural, one {Mappe} other {Mappen}}. Seite",
        "folder ⟦¶⟧ folders ⟦¶⟧ . ⟦¶⟧ page",
        None,
        "{n, plural, one {Folder} other {Folders}}. Page",
    ),
]
CASE = [
    ("Wort: Ist neu", "word : is new", None, "Word: Is new"),
    ('Wort: Mappe "Ist neu"', 'word : folder " is new "', None, 'Word: folder "Is new"'),
    ("打印 GRAMPS 文件", "print gramps file", None, "Print GRAMPS file"),
    ("Der Name ist Mark Field.", "the name is mark field .", None, "The name is Mark Field."),
    ("Mit Word, 2 Mw, 3 MW", "with word , 2 mw , 3 mw", None, "With Word, 2 Mw, 3 MW"),
    ("Mit Name®", "with name ®", None, "With Name®"),
    ("Die Mappe A", "a folder", "1-1 0-0", "A folder"),
    ("Nur ein Word da", "just a word here", "0-0 1-1 1-2 2-3 3-3", "Just a word here"),
    ("DIE GRÖSSE VON %(a)s", "the size of ⟦text⟧", None, "THE SIZE OF %(a)s"),
    ("Es passt NICHT", "it doesn 't fit", "0-0 1-3 2-2", "It DOESN'T fit"),
    ("Sagt die UNO", "says the united nations", "0-0 1-1 2-2 2-3", "Says the united nations"),
    ("neu. Die Mappe", "new . the folder", None, "new. The folder"),
]
SPACING = [
    ("Neu ;-)", "new ⟦*⟧", None, "New ;-)"),
    ('Sagt "ja und "nein" da', 'says " yes and " no " here', None, 'Says "yes and "no" here'),
    ('Neu" und "alt"', 'new " and " old "', None, 'New" and "old"'),
    ("Neu. „Die Mappe", "new . - the folder", None, 'New. "The folder'),
    ('Sagt "ja" da', 'says " yes here', "0-0 1-1 2-2 4-3", 'Says "yes" here'),
    ("Sagt „ja“ da", "says „ yes “ here", None, "Says „yes“ here"),
    ("Wort / Feld, Seite(n)", "word / field , page ( s )", None, "Word / field, page(s)"),
    ("Bei Xy:Zw und 5\u00a0kWh", "at xy : zw and 5 kwh", None, "At Xy:Zw and 5\u00a0kWh"),
]


@pytest.mark.parametrize(("line", "words", "links", "text"), [*LITERALS, *MARKUP, *CASE, *SPACING])
def test_a_translation_is_written_as_its_source_was(line, words, links, text):
    assert written(PREPARATION, line, words, links) == text


@pytest.mark.parametrize("casing", ["lowercase", "truecase", "keep"])
def test_capitals_are_known_words_under_every_casing(casing):
    preparation = learned(GERMAN, casing=casing)
    assert preparation.source("ist GRÖSSE NEU") == preparation.source("ist Größe neu")
    assert written(preparation, "GRÖSSE IST NEU", "size is new") == "SIZE IS NEW"


def test_a_unit_keeps_its_case_even_if_the_training_text_changes_that_word():
    preparation = learned([("Mein Pa hat es", "My pa has it")] * 3)
    assert written(preparation, "Mein Pa hat 4 Pa", "my pa has 4 pa") == "My pa has 4 Pa"


def test_every_apostrophe_gives_the_same_words_and_the_target_has_its_own():
    preparation = learned([("It isn't Ida's.", "Ce n’est pas d’Ida.")] * 3, ("en", "fr"))
    for sign in "'’ʼ´":
        assert preparation.source(f"isn{sign}t") == ["isn", "'t"]
    assert preparation.source("‘It’s the cats’") == ["‘", "it", "'s", "the", "cats", "’"]
    assert written(preparation, "It isn't", "ce n' est pas") == "Ce n’est pas"


def test_turkish_pairs_each_i_with_its_own_capital():
    pairs = [("Islak inek İzmir'de.", "A wet cow is in İzmir.")] * 3
    assert learned(pairs, ("tr", "en")).source("ISLAK İnek") == ["ıslak", "inek"]
    preparation = learned([pair[::-1] for pair in pairs], ("en", "tr"))
    assert preparation.source("In İzmir") == ["in", "izmir"]
    assert written(preparation, "Cow. Wet", "inek . ıslak") == "İnek. Islak"
    assert written(preparation, "WET COW", "ıslak inek") == "ISLAK İNEK"


def test_french_has_the_spaces_of_its_training_text(tmp_path):
    pairs = [("Who: “me”?", "Qui\u00a0: «\u00a0moi\u00a0»\u202f?"), ("You?", "Toi\u202f?")] * 3
    folder = prepare(tmp_path, write_corpus(tmp_path, pairs), languages=("en", "fr"))
    assert lines_of(folder.target)[0] == "qui : « moi » ?"
    text = written(Preparation.load(folder.preparation), "Ida: “you”, 3?", "ida : « toi » , 3 ?")
    assert text == "Ida\u00a0: «\u00a0toi\u00a0», 3\u202f?"


def test_thai_keeps_the_spaces_between_its_clauses_and_sentences():
    preparation = learned([("Come, look.", "มา ชม")] * 3, ("en", "th"))
    assert preparation.target("มา ชม") == ["ม", "า", "␣", "ช", "ม"]
    assert preparation.source("Come, Dr. Li. Look.") == [
        "come",
        ",",
        "dr.",
        "li",
        ".",
        "⟦¶⟧",
        "look",
        ".",
    ]
    assert written(preparation, "Come, look. Come.", "ม า ␣ ช ม ␣ ⟦¶⟧ ม า", "") == "มา ชม มา"
