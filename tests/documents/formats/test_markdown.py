import random

import pytest
from support.documents import WORDS, dictionary, tiny_translator, translated, unruly

from benchmarks.documents import markdown_elements

FRAMES = [
    "# {0} ##\n\n{0}\n====\n\n{0}  \n{0}\\\n{0}\n\n***\n",
    "---\ntitle: hund\n\nhund: hund\n---\n{0}",
    "+++\ntitle = 'hund'\n+++\n\n{0}",
    '{{\n"title": "hund"\n}}\n{0}',
    "---\n{0}\n---\n",
    "```hund\nhund\n```\n{0}\n\n    hund\n\n~~~\nhund",
    "> - {0}\n>   {0}\n{0}\n>\n>\t1) {0}\n>\n>            hund\n",
    "- [ ] {0}\n- [x] {0}\n\t{0}\n\n10. {0}",
    "*{0}* __{0}__ ***{0}** {0}* ~~{0}~~ `hund` ``a ` hund``",
    '[{0}](hund "hund") [{0} *{0}*][hund] ![hund](hund) <http://hund.de>\n\n[hund]: hund "hund"',
    "[{0}](<a hund>\n'hund') [![hund](a)](hund) https://hund.de/hund_hund {0}",
    "> {0} `hund\n> hund` {0}",
    "| {0} | `hund\\|` |\n|:--|--:|\n| {0} \\| {0} | {0} | hund |\n|| {0}\n",
    "{0} &amp; &copy; \\* \\[{0}\\] a\\b 2 * 3 {0}",
    "{0} <kbd>hund</kbd> <b title='hund'>{0}</b> <!-- hund --> <script>hund</script>",
    "<div translate=no>\n\nhund\n\n</div>\n\n{0} <code>\n\n{0}",
    "> <p align=hund>\n>   {0}\n> </p>\n\n<pre>\nhund\n\nhund\n</pre>\n<!--\n\nhund\n-->",
    "{0}[^hund]\n\n[^hund]: {0} {0}\n\n> [!NOTE]\n> {0} :hund:",
    "$$\nhund\n\nhund\n$$\n{0} $hund$ {0} $5 {0} $6",
    "{{% highlight hund %}}\nhund\n\nhund\n{{% endhighlight %}}\n{0} {{{{< hund a_b >}}}} [[hund]]",
    '## {0} {{#hund}}\n\n!!! hund "hund"\n    {0}\n\n::: hund\n{0}\n:::\n{0}\n: {0}',
    "\u00a0{0}\u2028{0}\x0c\n\n#\n\n-\n",
]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("frame", FRAMES)
def test_only_text_changes(frame, line_end):
    frame = frame.replace("\n", line_end)
    assert translated("markdown", frame.format("hund")) == frame.format("dog")


def test_marks_follow_their_words_and_a_wrapped_sentence_is_one():
    text = "> Anna hat den *Hund*\n> [gesehen](a.md). Der Bär frisst.\n"
    expected = "> Anna has [seen](a.md)\n> the *dog*. The bear eats.\n"
    assert translated("markdown", text, tiny_translator()) == expected


def test_a_link_whose_text_is_its_label_keeps_the_label():
    definitions = "\n\n[hund]: a\n[anna]: b"
    result = translated("markdown", f"[hund] und [hund][] und [anna]{definitions}")
    assert result == f"[dog][hund] and [dog][hund] and [anna]{definitions}"


@pytest.mark.parametrize(
    ("text", "word", "expected"),
    [
        ("hund", "[", "\\["),
        ("hund", "#", "hund"),
        ("hund\n---", "|", "hund\n---"),
        ("a|b\n-|-\nhund|b", "#", "a|b\n-|-\nhund|b"),
        ("hund|a\n-|-", "|", "\\||a\n-|-"),
    ],
)
def test_a_translation_never_becomes_syntax(text, word, expected):
    assert translated("markdown", text, dictionary(hund=word)) == expected


def test_the_structure_survives_whatever_search_gives():
    generator = random.Random(1)
    translator = unruly(generator)
    for frame in [frame for frame in FRAMES if not frame.startswith("---")] * 3:
        text = frame.format(" ".join(generator.choices(list(WORDS), k=3))).encode()
        result = translated("markdown", text, translator)
        assert markdown_elements(result) == markdown_elements(text), result
    assert markdown_elements(b"*a*") != markdown_elements(b"* a*")
