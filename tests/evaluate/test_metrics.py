import numpy as np
import pytest
import sacrebleu
from sacrebleu.metrics import BLEU, CHRF, TER

from lrhiero.errors import InputError
from lrhiero.evaluate.metrics import aggregate, read_scores, score_output, write_scores

OUTPUT = ["the Cat sat on a mat .", "a b", "", "x y z w v", "so , it is done", "", "q"]
REFERENCES = [
    ["the cat sat on the mat .", "a b c", "lost", "a b c d", "it is done , so", "", ""],
    ["a cat sat on a mat", "b", "gone", "a b", "done it is", "", ""],
]
SCORERS = {"bleu": BLEU(tokenize="none"), "chrf": CHRF(), "ter": TER(case_sensitive=True)}


@pytest.mark.parametrize("metric", SCORERS)
@pytest.mark.parametrize("references", [REFERENCES[:1], REFERENCES])
def test_every_stretch_of_sentences_scores_as_in_sacrebleu(metric, references):
    score = score_output(OUTPUT, references, [metric])[metric]
    assert score.value == SCORERS[metric].corpus_score(OUTPUT, references).score
    assert score.signature == SCORERS[metric].get_signature().format()
    for start, stop in zip(*np.triu_indices(len(OUTPUT) + 1, 1), strict=True):
        part = [lines[start:stop] for lines in references]
        expected = SCORERS[metric].corpus_score(OUTPUT[start:stop], part).score
        assert aggregate(metric, score.statistics[start:stop].sum(0)) == pytest.approx(expected)


def test_sentence_bleu_uses_the_effective_order():
    expected = [
        sacrebleu.sentence_bleu(text, references, tokenize="none").score
        for text, *references in zip(OUTPUT, *REFERENCES, strict=True)
    ]
    assert score_output(OUTPUT, REFERENCES)["bleu"].by_sentence() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("language", "tokenizer", "output", "reference"),
    [
        ("en", "13a", "It is done, now.", "It is done, then."),
        ("zh_CN", "zh", "我们走了吧", "我们走了"),
    ],
)
def test_detokenised_text_gets_the_standard_tokenizer(language, tokenizer, output, reference):
    score = score_output([output], [[reference]], tokenized=False, language=language)["bleu"]
    assert score.value == BLEU(tokenize=tokenizer).corpus_score([output], [[reference]]).score > 0
    assert f"case:mixed|eff:no|tok:{tokenizer}" in score.signature


@pytest.mark.parametrize(
    ("output", "references", "message"),
    [
        (["a", "b"], [["a", "b"], ["a"]], "2 lines, but the references have 2 and 1"),
        ([], [[]], "no sentences"),
        (["a"], [], "no references"),
    ],
)
def test_unequal_or_empty_input_is_refused(output, references, message):
    with pytest.raises(InputError, match=message):
        score_output(output, references)


def test_stored_scores_come_back_the_same(tmp_path):
    scores = score_output(OUTPUT, REFERENCES, ["bleu", "ter"])
    write_scores(tmp_path / "scores.json", scores)
    stored = read_scores(tmp_path / "scores.json")
    assert list(stored) == ["bleu", "ter"]
    for metric, score in scores.items():
        np.testing.assert_equal(vars(stored[metric]), vars(score))


@pytest.mark.parametrize(
    ("language", "tokenizer", "reference"),
    [
        ("ja", "char", "明日は雨が降ります。"),
        ("und", "char", "明日は雨が降ります。"),
        ("ja", "char", "東京都庁前駅"),
        ("th", "char", "พรุ่งนี้ฝนจะตก"),
        ("tha", "char", "เปิดไฟล์ README ก่อน"),
        ("km", "char", "ថ្ងៃស្អែកភ្លៀង។"),
        ("lo", "char", "ມື້ອື່ນຝົນຕົກ"),
        ("my", "char", "မနက်ဖြန်မိုးရွာမယ်"),
        ("bo", "char", "སང་ཉིན་ཆར་པ་འབབ།"),
        ("ko", "char", "내일 비가 옵니다."),
        ("yue", "zh", "聽日會落雨。"),
        ("hi", "intl", "कल बारिश होगी।"),
        ("am", "intl", "ነገ፡ዝናብ፡ይዘንባል።"),
        ("ar", "intl", "هل ستمطر غدا؟"),
        ("ru", "13a", "Завтра будет дождь."),
        ("ja-Latn", "13a", "Ashita wa ame desu."),
        ("en", "13a", "The sign 雨 stands for rain."),
    ],
)
def test_the_tokenizer_suits_the_script(language, tokenizer, reference):
    score = score_output([reference], [[reference]], ["bleu"], tokenized=False, language=language)
    assert score["bleu"].value == pytest.approx(100)
    assert f"tok:{tokenizer}|" in score["bleu"].signature
