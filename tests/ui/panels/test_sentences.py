import pytest

import explorer as ex
from explorer.ui.panels.common.sentences import as_html, literal, table, tables_in
from explorer.ui.widgets.still import with_still

NAME = "<b>a|b</b> **my_ab**\n\\"
SENTENCE = "It is **T_c**." + table("Overlaps", ["", "|m|"], [[literal(NAME), -0.12345]]) + " More words."


def test_a_users_words_stay_text_in_a_table():
    assert [len(row) for row in tables_in(SENTENCE)["Overlaps"]] == [2, 2]
    assert as_html(SENTENCE) == (
        "<p>It is <strong>T<sub>c</sub></strong>.  More words.</p><table><caption>Overlaps</caption>"
        '<tr><th scope="col"></th><th scope="col">|m|</th></tr>'
        '<tr><th scope="row">&lt;b&gt;a|b&lt;/b&gt; **my_ab** \\</th><td>−0.123</td></tr></table>'
    )


def test_a_ragged_table_is_refused():
    with pytest.raises(ValueError, match="the header's 2 cells"):
        table("", ["a", "b"], [[1]])


def test_a_still_picture_keeps_the_table():
    data, _ = with_still(({}, {}), lambda: [ex.Chart("", "x", "y")], lambda: SENTENCE)
    assert data["text/html"].startswith(as_html(SENTENCE) + "<img")
    assert data["image/png"] in data["text/html"]
