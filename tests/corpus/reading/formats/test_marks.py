from support.reading import read_two
from support.sentences import save


def read(folder, source, target, **settings):
    files = save(folder / "de", source.split("|")), save(folder / "en", target.split("|"))
    return read_two(*files, **settings)


def test_a_range_is_joined_to_the_line_above_on_both_sides(tmp_path):
    pairs = read(tmp_path, "<range>|a b|<range>|c d|e|<range>", "x|A|B C|<range>|E F|<range>")
    assert pairs == [("a b c d", "A B C"), ("e", "E F")]


def test_with_links_a_range_is_dropped_with_the_line_above(tmp_path):
    links = save(tmp_path / "links", ["0-0"] * 3)
    assert read(tmp_path, "a b|<range>|c", "A|B|C", alignment=links) == [("c", "C")]


def test_the_metadata_of_talks_is_left_out_and_their_titles_are_text(tmp_path):
    talk = (
        '<doc docid="1">|<url>u</url>|<title>{0}</title>|{0}|<reviewer href="r">R</reviewer>|</doc>'
    )
    assert read(tmp_path, talk.format("Tag"), talk.format("Day")) == [("Tag", "Day")] * 2


def test_elsewhere_such_tags_are_words(tmp_path):
    source, target = (
        "a|<Bereich>|<url>|</doc>|<title>b</title>",
        "A|<range>|<url>|</doc>|<title>B</title>",
    )
    assert read(tmp_path, source, target) == list(
        zip(source.split("|"), target.split("|"), strict=True)
    )


def test_lines_that_were_cut_out_of_a_test_set_lose_their_tags(tmp_path):
    assert read(tmp_path, '<seg id="1"> Tag </seg>', '<seg id="1">Day</seg>') == [("Tag", "Day")]
