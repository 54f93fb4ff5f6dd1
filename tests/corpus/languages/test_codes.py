import pytest

from lrhiero.config.corpus import PairSettings
from lrhiero.corpus.languages.codes import closest_language, fits, is_widespread, standard_tag
from lrhiero.corpus.preparing.learning import untrained_preparation


@pytest.mark.parametrize(
    ("tag", "spellings"),
    [
        ("de", "de|DE|deu|ger|deu_Latn|German|deutsch|allemand"),
        ("zh", "zho|zho_Hans|cmn|chi|Chinese (Simplified)|中文|Mandarin"),
        ("zh-Hant", "zho_Hant|Traditional Chinese"),
        ("pt-BR", "pt_br|por-BR|Brazilian Portuguese"),
        ("sr-Latn", "sr@latin|srp_Latn"),
        ("hsb", "hsb|hsb_Latn"),
        (None, "xx|und|Label|Germany|Englishman|de-en|story.line1||\ud800"),
    ],
    ids=lambda value: ascii(value)[:12],
)
def test_codes_and_names_give_one_tag(tag, spellings):
    assert {standard_tag(text) for text in spellings.split("|")} == {tag}


def test_words_that_happen_to_be_codes_are_not_widespread():
    codes = ["key", "app", "web", "our", "xx", "deu", "my", "ceb"]
    assert list(filter(is_widespread, codes)) == ["deu", "my", "ceb"]


def test_regions_and_scripts():
    codes = ["zh", "zh-CN", "zh-Hans", "zh-SG", "zh-TW", "zho_Hant", "ja"]
    assert [code for code in codes if fits("zh_CN", code)] == ["zh", "zh-CN", "zh-Hans"]
    assert closest_language("zh", ["zh-HK", "zh-SG", "en"]) == "zh-SG"
    assert closest_language("pt_BR", ["pt", "PT-br", "pt-PT"]) == "PT-br"
    assert closest_language("no", ["nb-NO", "nn"]) == "nb-NO"
    assert closest_language("de", ["en", "nl"]) is None


def test_three_letter_codes_get_the_tokeniser_of_their_language():
    preparation = untrained_preparation(PairSettings(languages=["zho", "eng_Latn"], train="a"))
    assert preparation.source("我喜欢中文") == ["我", "喜欢", "中文"]
    assert preparation.target("It doesn't") == ["it", "doesn", "'t"]
