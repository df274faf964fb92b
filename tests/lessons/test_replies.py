"""How a typed reply is read."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.lessons.problem import Answer, Problem
from explorer.lessons.problems import PROBLEMS
from explorer.lessons.replies import LONGEST_REPLY, readings

SPELLINGS = {
    -0.25: [
        "-0.25",
        "-0,25",
        " −,25 ",
        "-1/4",
        "-1 / 4",
        "-25%",
        "-2.5E-1",
        "w = -0.25",
        "≈\u00a0–0,25",
        "- 0.25",
    ],
    0.75: [
        "0.75.",
        "~0.75",
        "m = 768/1024 = 0.75",
        "0,750",
        "0.750",
        "about 3/4",
        "¾",
        "75 per cent",
        "$0.75$",
    ],
    276: [
        "276 patterns",
        "P ≈ 276 random patterns.",
        "276 = P",
        "α N = 0.138 × 2000 = 276",
        "276.",
        "２７６",
    ],
    0.005: ["5*10^-3", "5 × 10⁻³", "5x10^(-3)", "5·10**-3", "0,5e-2", "5 * 10^{−3}", "1/2e2"],
    0.001: ["10^-3", "10⁻³"],
    1234567.5: ["1,234,567.5", "1.234.567,5", "1 234 567,5", "1'234'567.5", "1\u202f234\u202f567.5"],
    4.8: ["4.8 times", "4.8x", "4.8 times as many"],
}


@pytest.mark.parametrize(
    ("reply", "value"), [(reply, value) for value in SPELLINGS for reply in SPELLINGS[value]]
)
def test_numbers_are_read_as_people_write_them(reply, value):
    assert readings(reply) == [value]


@pytest.mark.parametrize(
    "reply",
    [
        *(
            "",
            "half",
            "1 2",
            "1,2,3",
            "1/0",
            "nan",
            "inf",
            "1e999",
            "10^999",
            "1_0",
            "9" * (LONGEST_REPLY + 1),
        ),
        *(
            "3 thousand",
            "2 pi",
            "5 k",
            "2 thirds",
            "1½",
            "2²",
            "1 or 2",
            "2-3",
            "2*3",
            "< 5",
            "m >= 5",
            "not 5",
        ),
        *("B = 16, T = 3", "5 or more", "1..2", "2 B"),
    ],
)
def test_anything_else_is_not_misread_or_marked_wrong(reply):
    assert PROBLEMS["2.1"].judge(reply).kind == "unread"


@pytest.mark.parametrize(
    ("reply", "answer", "verdict"),
    [
        ("768/1,024", 0.75, "“768/1,024” was read as 0.75, and not as 750. 0.75 is right."),
        ("1,000", 1000, "“1,000” was read as 1000, and not as 1. 1000 is right."),
        ("1,760", 1.76, "“1,760” was read as 1.76, and not as 1760. 1.76 is right."),
        ("2.000", 2000, "“2.000” was read as 2000, and not as 2. 2000 is right."),
        ("1,000", 53, "“1,000” was read as 1000, and not as 1. 1000 is too high."),
        ("5.357", 5.357, "5.357 is right."),
    ],
)
def test_a_reply_with_two_readings_is_right_if_either_is_and_says_which(reply, answer, verdict):
    assert Problem("q", "How much?", "", lambda: Answer(value=answer)).judge(reply).verdict == verdict


@pytest.mark.parametrize(("question", "kind"), [("What percentage agrees?", "right"), ("How many?", "wrong")])
def test_a_percent_sign_is_a_unit_only_where_a_percentage_is_asked_for(question, kind):
    assert Problem("q", question, "", lambda: Answer(value=75)).judge("75%").kind == kind


@given(st.text() | st.text("0123456789,.-+e/%= ^*x()'⁻³"))
def test_any_reply_gives_only_finite_numbers(reply):
    assert all(map(math.isfinite, readings(reply)))


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(["", ".6e", ",.3f", ".4g"]))
def test_a_number_that_python_prints_is_read_with_either_decimal_sign(number, style):
    text = format(number, style)
    value = float(text.replace(",", ""))
    if len(text) <= LONGEST_REPLY and math.isfinite(value):
        assert readings(text)[0] == value
        assert value in readings(text.translate(str.maketrans(",.", ".,")))
