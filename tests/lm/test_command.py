import gzip

import pytest

from lrhiero.cli.lm import lm
from lrhiero.errors import InputError

TEXT = "čaj je <s>\nje čaj\n"


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (gzip.compress(TEXT.encode(), mtime=0), None),
        (TEXT.replace("\n", "\r\n").encode("utf-16"), None),
        (TEXT.replace(" ", " \t\u00a0").encode(), None),
        (TEXT.encode("windows-1250"), "windows-1250"),
    ],
)
def test_the_form_of_the_file_does_not_change_the_model(tmp_path, content, encoding):
    (tmp_path / "clean").write_text(TEXT, "utf-8")
    (tmp_path / "other").write_bytes(content)
    lm(tmp_path / "clean", output=tmp_path / "clean.arpa", order=2)
    lm(tmp_path / "other", output=tmp_path / "other.arpa", order=2, encoding=encoding)
    assert "\tje \\<s>\n" in (tmp_path / "clean.arpa").read_text("utf-8")
    assert (tmp_path / "other.arpa").read_bytes() == (tmp_path / "clean.arpa").read_bytes()


def test_a_missing_text_is_named(tmp_path):
    with pytest.raises(InputError, match="absent: no such file"):
        lm(tmp_path / "absent", output=tmp_path / "lm.arpa")
