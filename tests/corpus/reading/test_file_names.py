from pathlib import Path

import pytest

from lrhiero.corpus.reading.file_names import interpret_names


@pytest.mark.parametrize(
    ("role", "names"),
    [
        ("train", "devices contest2019 fortune latest invalid medieval evaluators test-kit.train"),
        ("dev", "dev2010 newsdev2016 my_valid devSet val tuning development dev/a"),
        ("test", "TED.tst2010 newstest2014 devtest wmttest2022 TestData eval test/a"),
    ],
)
def test_a_role_is_a_whole_word(role, names):
    files = interpret_names([Path(f"{name}.de") for name in names.split()])
    assert {file.role for file in files} == {role}


@pytest.mark.parametrize(
    ("names", "languages"),
    [
        ("a.deu a.eng_Latn a.zho_Hant", "de en zh-Hant"),
        ("German.txt englisch.txt", "de en"),
        ("a.DE a.EN", "de en"),
        ("my.app.kik my.app.hsb", "ki hsb"),
        ("de_big_web.txt en_big_web.txt", "de en"),
        ("x/pt_BR/LC_MESSAGES/web.po values-fr-rCA/a.xml values-de/a.xml", "pt_BR fr-CA de"),
        ("e.fr-en.en e.de-en.en", "en en"),
    ],
)
def test_the_language_in_a_name(names, languages):
    files = interpret_names([Path(name) for name in names.split()])
    assert [file.language for file in files] == languages.split()
