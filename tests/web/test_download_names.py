import re
from urllib.parse import urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st
from werkzeug.http import parse_options_header

PLAN = {"pv": 100, "rate": 5, "years": 1}


def disposition(client, name):
    return client.get(f"/schedule.csv?{urlencode(PLAN | {'name': name})}").headers["Content-Disposition"]


def file_name(client, name):
    """As Werkzeug reads RFC 6266."""
    return parse_options_header(disposition(client, name))[1]["filename"]


@pytest.mark.parametrize(
    "name", ["मेरी बचत", "ஓய்வூதியம்", "เงินเก็บ ที่ดิน", "ශ්\u200dරී ලංකා", "پس\u200cانداز", "חִסָּכוֹן", "Ẹ̀kọ́"]
)
def test_a_word_keeps_its_marks_and_joiners(client, name):
    assert file_name(client, name) == f"{name.replace(' ', '-')}-future-value-schedule.csv"


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("❤\ufe0f 👨\u200d👩\u200d👧 home", "home-"),
        ("\u0301\u200d", ""),
        ("a\u202egpj.exe", "a-gpj-exe-"),
        ('../a";\r\nSet-Cookie: b', "a-Set-Cookie-b-"),
    ],
)
def test_everything_else_is_dropped(client, name, kept):
    assert file_name(client, name) == f"{kept}future-value-schedule.csv"


def test_a_long_name_fits_a_file_system(client):
    assert len(file_name(client, "\N{ADLAM SMALL LETTER ALIF}" * 64).encode()) <= 255


@given(st.text(max_size=64))
def test_any_name_leaves_the_header_plain(client, name):
    plain = r"""attachment; filename=("?)[ -~]*schedule\.csv\1(; filename\*=UTF-8''[\w%-]+schedule\.csv)?"""
    assert re.fullmatch(plain, disposition(client, name), re.ASCII)


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("/schedule.xlsx", "future-value-schedule.xlsx"),
        ("/loan/schedule.csv", "loan-schedule.csv"),
        ("/retire/schedule.csv?name=Plan+B", "Plan-B-retirement-schedule.csv"),
        ("/loan/compare.xlsx?a=amount=9%26rate=1%26years=1", "loan-comparison.xlsx"),
    ],
)
def test_a_download_is_named_for_its_calculator(client, url, name):
    assert parse_options_header(client.get(url).headers["Content-Disposition"])[1]["filename"] == name
