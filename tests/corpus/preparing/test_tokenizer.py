from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.texts import SHARED_DATA, needs_shared_data

from lrhiero.corpus.preparing.detokenizer import Detokenizer
from lrhiero.corpus.preparing.tokenizer import Tokenizer
from lrhiero.corpus.reading.text import read_lines

TOKENIZERS = [Tokenizer(language) for language in ("en", "fr", "de", "zh")]

EXAMPLES = [
    ("en", 'Mr. Li said: "Don\'t (ever)!"', 'Mr. Li said : " Don \'t ( ever ) ! "'),
    ("en", "No. 5 costs 1,000.50 at 10:30. No.", "No. 5 costs 1,000.50 at 10:30 . No ."),
    ("en", "The U.S., e.g. well-off at -5...", "The U.S. , e.g. well-off at -5 ..."),
    (
        "en",
        "See https://example.org/a?b=1, or a@b.org.",
        "See https://example.org/a?b=1 , or a@b.org .",
    ),
    ("en", "Hi %(name)s, {n} of %d: 5%", "Hi %(name)s , {n} of %d : 5 %"),
    ("de", "Am 3. Mai geht's ein- und aus.", "Am 3. Mai geht's ein- und aus ."),
    ("fr", "L'homme d'ici, «bon».", "L' homme d' ici , « bon » ."),
    ("zh_CN", "科学家猜想，海洋存在。", "科学家 猜想 ， 海洋 存在 。"),
    ("ja", "猫がいる。", "猫 が い る 。"),
    ("hi", "नमस्ते, दुनिया", "नमस्ते , दुनिया"),
]


@pytest.mark.parametrize(("language", "raw", "tokenized"), EXAMPLES)
def test_tokens_and_their_way_back_with_nothing_learned(language, raw, tokenized):
    tokens = Tokenizer.for_language(language).tokenize(raw)
    assert tokens == tokenized.split()
    assert Detokenizer({}).detokenize(tokens) == raw


def test_reserved_looking_tokens_and_entities_stay_as_typed():
    line = r"| ||| [ [X] [X,1] ((( <b> <s> </s> <unk> NULL nan \ " + '" &apos;s &#124; &amp;'
    assert Tokenizer("en").tokenize(line) == line.split()


def test_spacing_is_learned_from_the_text():
    tokenizer = Tokenizer("de")
    learned = Detokenizer.learn([tokenizer.groups("Er sagt „ja“ zu 5 % und/oder mehr !")] * 3)
    line = "Sie meint „nein“ bei 7 % hier/dort !"
    assert learned.detokenize(tokenizer.tokenize(line)) == line


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.text("aZé中か1 \t.,'’\"-<>/&;%(){}[]@:\u0301")
    | st.text(st.characters(min_codepoint=0x200C, max_codepoint=0xD7FF))
)
def test_only_spaces_are_ever_added_or_removed(line):
    for tokenizer in TOKENIZERS:
        tokens = tokenizer.tokenize(line)
        assert all(token.split() == [token] for token in tokens)
        assert "".join(tokens) == "".join(line.split())
        assert Detokenizer({}).detokenize(tokens).replace(" ", "") == "".join(tokens)


@needs_shared_data
@pytest.mark.parametrize(("language", "pair"), [("en", "de-en"), ("de", "de-en"), ("cs", "cs-en")])
def test_most_news_sentences_are_tokenised_as_by_moses(language, pair):
    from sacremoses import MosesTokenizer

    ours, moses = Tokenizer.for_language(language), MosesTokenizer(language)
    lines = list(islice(read_lines(SHARED_DATA / "news" / pair / f"dev.{language}.gz"), 500))
    assert sum(ours.tokenize(line) == moses.tokenize(line, escape=False) for line in lines) > 460
