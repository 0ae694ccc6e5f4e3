"""What the user reads names controls and layers, and never flags, copies or libraries."""

import re

import pytest
from qgis.core import QgsFeatureRequest, QgsProcessingException


def mention(option, value=""):
    return {"option": option, "value": value}


@pytest.mark.parametrize(
    "option, value, expected",
    [
        ("clear", "90", "90 under “Percent to get out soonest”"),
        ("population", "FILE", "“Population”"),
        ("around", "", "“a circle around this point”"),
        ("method", "fhfe", "“FHFE” under “Method”"),
        ("method", "auto", "“Choose by simulation” under “Method”"),
        ("departures", "FILE", "“Your own departure curve”"),
        ("no-simulation", "", "“Best case only: simulate no drivers”"),
        ("field", "class=COLUMN", "“Road field: class”"),
        ("field", "class", "“Road field: class”"),
        ("field", "class=FCC", "FCC under “Road field: class”"),
        ("field", "access=RESTRICT", "access=RESTRICT under “Road field: any other”"),
        ("field", "", "a “Road field” control"),
        ("direction-codes", "T=ab,F=both", "T=ab,F=both under “Meaning of the one-way codes”"),
        ("sa-rounds", "3", "the program's setting “sa rounds”"),
    ],
)
def test_an_option_is_worded_by_its_control(option, value, expected):
    from contraflow.options import OPTIONS
    from contraflow.wording import Wording

    assert Wording(OPTIONS, {}).of(["Try ", mention(option, value), "."]) == f"Try {expected}."


def test_advice_that_the_dialog_cannot_follow_is_left_out():
    from contraflow.wording import Wording

    message = ["It takes 3.5 h.\nOne district is slow. Add ", mention("clear", "90"), ".\n\nCheck it. Do."]
    assert Wording([], {}).of(message) == "It takes 3.5 h.\nOne district is slow. \n\nCheck it. Do."


def error_of(process, parameters):
    with pytest.raises(QgsProcessingException) as caught:
        process("plan", parameters)
    text = str(caught.value)
    assert not re.search(r"--|\n|error:|Traceback|[{}]", text), text
    return text


@pytest.mark.parametrize(
    "change, expected",
    [
        ({"POPULATION": None, "POPULATION_FIELD": None}, "“Population” or “People in the zone, if there is"),
        ({"PEOPLE": 100}, "not both"),
        ({"CLEAR": 500}, "“Percent to get out soonest”"),
        ({"MAX_KM": "1e999"}, "“Most kilometres to reverse”"),
        ({"DEGREE": 50}, "“Method”"),
        ({"ZONE": None}, "“Zone to evacuate”"),
        ({"LANES_FIELD": "nothing"}, "“Road field: lanes, both directions together”"),
        ({"OTHER_FIELDS": "nonsense"}, "“Road field"),
    ],
)
def test_an_error_names_the_control(process, inputs, change, expected):
    assert expected in error_of(process, {**inputs, **change})


def test_an_error_names_the_layer_and_not_its_copy(process, inputs):
    census = inputs["POPULATION"].materialize(QgsFeatureRequest())
    census.setName("My blocks")
    text = error_of(process, {**inputs, "POPULATION": census, "POPULATION_FIELD": "nobody"})
    assert text.startswith("My blocks: ") and ".gpkg" not in text


def test_the_summary_and_the_warnings_have_no_flags(process, inputs, log, summary_of):
    inputs["ROADS"].startEditing()
    inputs["ROADS"].deleteAttribute(inputs["ROADS"].fields().indexOf("highway"))
    summary = summary_of(process("plan", inputs))
    assert "--reversible" in summary["text"] and "--field" in " ".join(summary["warnings"])
    assert "“Roads that may be reversed”" in log.summary and "“Road field: class”" in " ".join(log.warnings)
    assert len(log.warnings) == len(summary["warnings"])
    assert "--" not in " ".join([log.summary, log.textLog(), *log.warnings])


NOISE = "echo 'contraflow: libtiff.so.6: no version information available' >&2"


def test_the_loaders_noise_is_no_part_of_an_error(process, inputs, before_the_program):
    plain = error_of(process, {**inputs, "CLEAR": 500})
    before_the_program(NOISE)
    assert error_of(process, {**inputs, "CLEAR": 500}) == plain


@pytest.mark.parametrize(
    "script, expected",
    [
        ("exit 127", "is not a working contraflow program"),
        ('[ "$1" = --version ] || exit 134', "stopped without an answer"),
        ('[ "$1" = --version ] || kill -9 $$', "lack of memory"),
    ],
)
def test_a_program_that_dies_gets_two_plain_sentences(process, inputs, before_the_program, script, expected):
    before_the_program(f"{NOISE}\n{script}")
    text = error_of(process, inputs)
    assert expected in text and "libtiff" not in text and text.count(". ") == 1
