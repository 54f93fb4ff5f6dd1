from benchmarks.frontier import Point, at_equal_quality, with_speed_ratios

POINTS = [
    Point(*fields, cpu_seconds=1, load_seconds=1, peak_mb=1)
    for fields in [
        ("moses", "hiero", 500, 40.0, 100),
        ("moses", "hiero", 20, 39.9, 1000),
        ("moses", "phrase-lrm", 500, 39.85, 2000),
        ("moses", "phrase-lrm", 20, 39.7, 9000),
        ("lrhiero", "gnf-2", 500, 41.0, 3000),
        ("lrhiero", "gnf-2", 20, 39.81, 8000),
        ("lrhiero", "phrase", 20, 39.79, 50000),
    ]
]


def test_equal_quality_is_measured_against_the_best_of_moses():
    rows = {row["system"]: row for row in at_equal_quality(POINTS)}
    found = {name: (row.get("pop_limit"), row.get("times_moses")) for name, row in rows.items()}
    assert found == {
        "hiero": (20, 0.5),
        "phrase-lrm": (500, 1),
        "gnf-2": (20, 4),
        "phrase": (None, None),
    }


def test_speed_ratios_are_at_one_pop_limit():
    row = with_speed_ratios(POINTS)[4]
    assert (row["times_moses_hiero"], row["times_moses_phrase-lrm"]) == (30, 1.5)
