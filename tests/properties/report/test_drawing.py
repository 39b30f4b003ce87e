from properties.report.drawing import short_number


def test_tick_labels():
    assert [short_number(x) for x in (0, 25e3, 1e6, 2.5e11)] == ["0", "25,000", "10⁶", "2.5·10¹¹"]
