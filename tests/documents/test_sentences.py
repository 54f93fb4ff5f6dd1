import pytest

from lrhiero.documents import split_sentences


def sentences(text, language="de"):
    return [text[start:end] for start, end in split_sentences(text, language)]


@pytest.mark.parametrize(
    ("language", "parts"),
    [
        ("de", ["Das ist z. B. gut.", "Am 3. Mai kam Dr. Müller.", "Ja?"]),
        ("en", ["Mr. Smith left 😀.", "He said “Go. Now.”", "It is approx. three."]),
        ("pt-BR", ["O Sr. Silva foi.", "Sim."]),
        (None, ["One is here.", "Two is not."]),
        ("de", ["Öffne %s.", "%(name)s fehlt.", "Siehe http://a.de/X.Y?z=1.", "Gut."]),
        ("de", ["<b>Eins. Zwei.</b>", "Drei <a title='A b. C d'>vier</a>.", "*Fünf. Sechs.*"]),
        ("de", ["<b>Eins ist da. </b>", "Ruf `a. B` auf.", "[Ja. Nein](x) geht."]),
        ("de", ["{n, plural, one {Ein Hund. Gut.} other {# Hunde. Gut.}}"]),
        ("de", ["Halb\udc80es Zeichen.", "Ganzes."]),
    ],
)
def test_sentences_are_found_and_nothing_protected_is_cut(language, parts):
    assert sentences(f" {'  '.join(parts)} ", language) == parts


def test_chinese_needs_no_spaces():
    parts = [
        "你好。",
        "今天<b>好。很好</b>！",
        "<i>是吗？</i>",
        "<i>是。</i>",
        "“好。走吧。”",
        "他说。",
    ]
    assert sentences("".join(parts), "zh") == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("", []),
        (" \n\t", []),
        (
            "Eins\r\nzwei\rdrei\u2028vier\tfünf    sechs  sieben",
            "Eins|zwei|drei|vier|fünf|sechs  sieben",
        ),
        ("  -a, --all  zeigt alles", "-a, --all|zeigt alles"),
        ("<p>Eins ist da. Zwei.</p><p>Drei<br>vier</p>", "Eins ist da.|Zwei.|Drei|vier"),
        ("1. Eins\n2. Zwei", "Eins|Zwei"),
        ("Ein <a\nhref='x'>Hund</a>.\nGut", "Ein <a\nhref='x'>Hund</a>.|Gut"),
        ("<!-- Eins.\nZwei. -->\nDrei", "Drei"),
        ("Ja!Nein.Doch", "Ja!Nein.Doch"),
    ],
)
def test_lines_columns_and_blocks_part_sentences(text, parts):
    assert sentences(text) == (parts and parts.split("|"))
