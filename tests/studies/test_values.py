from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from blocktrn import InputError
from blocktrn.studies.case_table import read_case_table
from blocktrn.studies.inputs import find_weather
from blocktrn.studies.statistics import describe_years
from blocktrn.studies.study import read_study
from blocktrn.studies.values import read_bounds, read_values, refuse_likely_thousands
from support import write


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("50,100,200", ["50", "100", "200"]),
        ("0.1:0.3:0.1", ["0.1", "0.2", "0.3"]),
        ("20:40:10 MWh", ["20 MWh", "30 MWh", "40 MWh"]),
        ("10 K:-10 K:-10 K, 50 K", ["10 K", "0 K", "-10 K", "50 K"]),
        ("0.5,0.05,1.05", ["0.5", "0.05", "1.05"]),
        ("max(1, 2),[1, 2],'a,b'", ["max(1, 2)", ["1", "2"], "a,b"]),
        (np.array([1.5, 2]), ["1.5", "2.0"]),
    ],
)
def test_lists_and_ranges(text, values):
    assert read_values(text) == values


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("10,000,20,000", "ambiguous"),
        ("10,340 m2,20,680 m2", "ambiguous"),
        ("20,30,40 MWh", "only some"),
        ("0,5,0,7", "ambiguous"),
        ("0,5;0,7", "ambiguous"),
        ("1,,2", "missing"),
        ("1:5", "no step"),
        ("1:5:0", "do not lead"),
        ("0:10:3", "do not lead"),
        ("1 kW:5 MW:1 MW", "mixes units"),
        ("0:1e300:1", "limit of 100,000"),
    ],
)
def test_doubtful_values_get_a_message(text, cause):
    with pytest.raises(InputError, match=cause):
        read_values(text)


def test_a_comma_is_doubted_only_where_one_number_is_the_likelier_reading():
    refuse_likely_thousands("50,100", current=100)
    refuse_likely_thousands("10, 340", current=10340)
    with pytest.raises(InputError, match="10340"):
        refuse_likely_thousands("10,340", current=20680)


@given(st.text("0123456789,.:;-e []()'m%", max_size=14))
def test_any_text_gives_values_or_a_message(text):
    for read in (read_values, read_bounds):
        try:
            assert len(read(text)) > 0
        except InputError as error:
            assert error.problems[0].remedy


@pytest.mark.parametrize(
    "content",
    [
        b"label,a.x [m2],a.kind\nsmall,0.5,\nbig,1200,ls2\n",
        "\ufeffMy cases\r\n\r\nLabel;a.x (m2);a.kind;\r\nsmall;0,5;;\r\nbig;1.200;ls2;\r\n;;;\r\n".encode(),
        "label\ta.x\ta.kind\nsmall\t0.5 m2\t\nbig\t1200 m2\tls2".encode("utf-16"),
    ],
)
def test_a_table_of_cases_as_people_save_it(tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content)
    expected = [{"label": "small", "a.x": "0.5 m2"}, {"label": "big", "a.x": "1200 m2", "a.kind": "ls2"}]
    assert read_case_table(tmp_path / "t.csv")[0] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('a.x,a.y\n1,2\n"10,340",2', r"t.csv:3: '10,340' is ambiguous"),
        ("a.x,a.y\n0,5,2", r"t.csv:2: the row has 3 cells"),
        ("title\na.x,a.x\n1,2", r"t.csv:2: two columns"),
        ("a.x,size\n1,2", "'size' is not something"),
        ("a.x,a.y\nMWh,-\n1,2", "t.csv:2: this row seems to hold units"),
        ("1,2\n3,4", "no row of headings"),
    ],
)
def test_a_doubtful_table_names_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_case_table(write(tmp_path, "t.csv", content))


def test_patterns_expand_in_natural_order(tmp_path):
    paths = [str(write(tmp_path, f"[a]/year{number}.csv", "")) for number in (1, 2, 10)]
    assert find_weather(["y*.csv", "tucson", ["*1*.csv"]], tmp_path / "[a]") == [*paths, "tucson", paths[::2]]
    with pytest.raises(InputError, match="no weather file matches"):
        find_weather("*.epw", tmp_path)


def test_a_study_file_is_relative_to_its_folder_and_options_go_before_it(tmp_path):
    prices = write(tmp_path, "prices.csv", "")
    text = "decks: saguaro_orc\nout: here\ntime_limit: 2 min\nworkers: 4\nset: {p.source: prices.csv}"
    study = read_study(write(tmp_path, "study.yaml", text), {"workers": 1})
    assert (study.out, study.time_limit, study.workers) == (tmp_path / "here", 120, 1)
    assert Path(study.overrides["p.source"]) == prices


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sweeps: {}", "study.yaml:2: .*Did you mean 'sweep'"),
        ("sweep:\n  a.x: [10,000, 20,000]", "study.yaml:3: .*ambiguous"),
        ("sweep: {a.x: [1]}\nset: {a.x: 2}", "two ways"),
        ("sweep: {a.x: [1], blocks.a.x: [2]}", "given twice"),
        ("sweep: {a.x: [1]}\ncases: [{blocks.a.x: 2}]", "two ways"),
        ("sample: {a.x: 1:2}", "go together"),
        ("format: 2", "format: 1"),
    ],
)
def test_a_wrong_study_file_gets_a_message(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_study(write(tmp_path, "study.yaml", f"decks: [saguaro_orc]\n{text}"), {})


def test_a_column_in_the_long_spelling_of_a_swept_path_is_refused(tmp_path):
    table = write(tmp_path, "cases.csv", "blocks.a.x\n1\n2\n")
    with pytest.raises(InputError, match="two ways"):
        read_study("saguaro_orc", {"cases": table, "sweep": {"a.x": [3, 4]}})


def test_p90_is_exceeded_in_nine_years_of_ten():
    years = np.random.default_rng(1).normal(100, 10, 5000)
    described = describe_years(list(years))
    assert np.mean(years > described["p90"]) == pytest.approx(0.9, abs=1e-3)
    assert described["p90_normal"] == pytest.approx(100 - 12.816, abs=0.4)
    assert describe_years([5.0])["p90"] is None
