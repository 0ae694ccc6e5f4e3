"""Options, failures, Cancel, and finding the program."""

import html
import os
import re

import psutil
import pytest
from qgis.core import (
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingParameterDefinition,
)


def test_a_first_run_sees_few_controls_and_all_have_help(qgis_app):
    parameters = qgis_app.processingRegistry().algorithmById("contraflow:plan").parameterDefinitions()
    shown = [
        each.name() for each in parameters if not each.flags() & QgsProcessingParameterDefinition.FlagAdvanced
    ]
    assert shown == [
        "ROADS",
        "POPULATION",
        "POPULATION_FIELD",
        "POPULATION_RASTER",
        "ZONE",
        "CENTRE",
        "RADIUS_KM",
        "EXITS",
        "DEPARTURES",
        "MAX_OFFICERS",
        "OUTPUT",
        "REPORT",
    ]
    assert all(each.help() for each in parameters)


def flags_in_help(run, command):
    return set(re.findall(r"^ +(?:-\w, ?)?--([a-z-]+)", run(command, "--help").stdout, re.MULTILINE))


@pytest.mark.parametrize("command", ["plan", "convert"])
def test_the_table_has_the_programs_options_and_no_others(qgis_app, run, command):
    # The plugin gives the first three itself. The annealing schedule is for experiments.
    left_out = {"output", "overwrite", "json", "help", "threads"}
    left_out |= {"sa-temperature", "sa-cooling", "sa-iterations", "sa-growth", "sa-rounds", "sa-runs"}
    table = qgis_app.processingRegistry().algorithmById(f"contraflow:{command}").options
    offered = {option.flag.split("=")[0] for option in table if option.flag}
    assert offered == flags_in_help(run, command) - left_out


def test_the_program_gets_no_settings_of_qgis(process, inputs, monkeypatch, before_the_program, town):
    settings = {
        "GDAL_SKIP": "GPKG",
        "OGR_SKIP": "GeoJSON",
        "SHAPE_ENCODING": "UTF-16",
        "CPL_DEBUG": "ON",
        **dict.fromkeys(("GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB", "LD_LIBRARY_PATH"), str(town)),
    }
    before_the_program(f'env >>"{town}/environment"')

    # QGIS itself has read its layers by the time that the plugin looks for the program.
    from contraflow import program

    def find(find=program.find):
        for name, value in settings.items():
            monkeypatch.setenv(name, value)
        return find()

    monkeypatch.setattr(program, "find", find)
    assert process("convert", inputs)["OUTPUT"]
    names = re.findall(r"^\w+", (town / "environment").read_text(), re.MULTILINE)
    assert names.count("PATH") == 2
    assert not [name for name in names if name in settings or re.match("GDAL|OGR|CPL|PROJ|QGIS|GEO", name)]


def test_advanced_options_reach_the_program(process, village, summary_of):
    options = {"PEOPLE": 1234567, "PEOPLE_PER_VEHICLE": 50.5, "MAX_CORRIDORS": 1, "SEED": 2000000}
    summary = summary_of(process("plan", {**village, **options, "NO_SIMULATION": True}))
    assert summary["evacuees"] == pytest.approx(1234567 / 50.5)
    assert summary["corridors"] == 1


def test_conditions_reach_the_map_and_the_report(process, inputs, town, project):
    conditions = {"CLOSURES": str(town / "bridge-works.geojson"), "DEPARTURES": 1, "CAPACITY_FACTOR": 0.86}
    process("plan", {**inputs, **conditions, "REPORT": str(town / "report.html")}, load=True)
    assert project.mapLayersByName("Closures")[0].renderer().type() == "RuleRenderer"
    page = (town / "report.html").read_text().replace("\u00a0", " ")
    assert "People set off over 2 h 15 min" in page and "as soon as they are told" not in page
    assert "Closed or narrowed" in page and "0.86" in page


@pytest.mark.parametrize("choice, last_min", [(1, 135), (2, 60), (3, 195)])
def test_each_departure_curve_keeps_its_number(process, village, choice, last_min):
    results = process("plan", {**village, "PEOPLE": 420, "DEPARTURES": choice})
    assert last_min < results["PLAN_MIN"] < last_min + 5


def test_the_drivers_options_reach_the_program(process, village, summary_of):
    results = process("plan", {**village, "PATIENCE": 7, "INFORMED": 12, "MAX_BARRIERS": 0})
    summary = summary_of(results)
    assert "12%" in summary["text"] and "mean delay of 7 min" in summary["text"]
    assert summary["barriers"] == 0


def test_the_title_and_units_reach_the_report(process, village, tmp_path):
    process("plan", {**village, "TITLE": "--Fire & <i>ice", "UNITS": 1, "REPORT": str(tmp_path / "a.html")})
    page = (tmp_path / "a.html").read_text()
    assert "<i>ice" not in page and "--Fire & <i>ice" in html.unescape(page) and "miles" in page


def test_a_zero_is_not_an_empty_option(process, village):
    assert process("plan", village)["REVERSED_KM"] > 0
    assert process("plan", {**village, "MAX_KM": 0})["REVERSED_KM"] == 0


@pytest.mark.parametrize("naming", [{"LANES_FIELD": "spuren"}, {"OTHER_FIELDS": "name=name, lanes=spuren"}])
def test_a_road_field_can_be_named(process, inputs, naming):
    usual = process("plan", inputs)
    inputs["ROADS"].startEditing()
    inputs["ROADS"].renameAttribute(inputs["ROADS"].fields().indexOf("lanes"), "spuren")
    named = process("plan", {**inputs, **naming})
    assert named["BASELINE_MIN"] == pytest.approx(usual["BASELINE_MIN"])
    assert named["REVERSED_KM"] == 0


def test_every_warning_appears(process, inputs, log, summary_of):
    inputs["ROADS"].setSubsetString("name <> 'Tern Causeway'")
    results = process("plan", inputs)
    assert results["STRANDED"] > 1000
    assert len(log.warnings) == len(summary_of(results)["warnings"])
    assert any("stranded" in each for each in log.warnings)


def test_a_failure_raises_the_programs_own_message(process, inputs, project):
    count = project.count()
    with pytest.raises(QgsProcessingException, match='census.gpkg.*no field "nobody"'):
        process("plan", {**inputs, "POPULATION_FIELD": "nobody"}, load=True)
    assert not os.path.exists(inputs["OUTPUT"])
    assert project.count() == count


def test_cancel_ends_the_program_and_leaves_nothing(process, inputs, log, town):
    before = set(town.glob("pl*"))
    log.progressChanged.connect(lambda percent: percent >= 12 and log.cancel())
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        # Hours of work, if it were left to run.
        process("plan", {**inputs, "METHOD": 3, "STEP": 30})
    assert set(town.glob("pl*")) == before
    children = [each.cmdline() for each in psutil.Process().children() if each.status() != "zombie"]
    assert not any(inputs["OUTPUT"] in command for command in children)


def test_an_input_is_not_overwritten_even_if_the_program_gets_a_copy(process, inputs, town):
    inputs["POPULATION"].setSubsetString("population > 0")
    with pytest.raises(QgsProcessingException, match="also an input"):
        process("plan", {**inputs, "OUTPUT": str(town / "census.gpkg")})


def test_the_search_goes_setting_environment_own_folder_path(program, monkeypatch, tmp_path):
    from contraflow import program as finder
    from processing.core.ProcessingConfig import ProcessingConfig

    for name in ("contraflow", "from-environment", "from-setting"):
        (tmp_path / name).symlink_to(program)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CONTRAFLOW")
    assert finder.find() == str(tmp_path / "contraflow")
    (tmp_path / "plugin").mkdir()
    (tmp_path / "plugin/contraflow").symlink_to(program)
    assert finder.OWN_FOLDER == os.path.dirname(finder.__file__)
    monkeypatch.setattr(finder, "OWN_FOLDER", str(tmp_path / "plugin"))
    assert finder.find() == str(tmp_path / "plugin/contraflow")
    monkeypatch.setenv("CONTRAFLOW", str(tmp_path / "from-environment"))
    assert finder.find() == str(tmp_path / "from-environment")
    monkeypatch.setattr(ProcessingConfig.settings[finder.SETTING], "value", str(tmp_path / "from-setting"))
    assert finder.find() == str(tmp_path / "from-setting")


@pytest.mark.parametrize(
    "answer, complaint",
    [
        (None, "is not at"),
        ("contraflow 0.1.9", "too old"),
        ("contraflow 99.0.0", "too new"),
        ("hello", "not a working"),
    ],
)
def test_an_unsuitable_program_gets_advice(process, inputs, monkeypatch, tmp_path, answer, complaint):
    if answer:
        (tmp_path / "other").write_text(f"#!/bin/sh\necho {answer}\n")
        (tmp_path / "other").chmod(0o755)
    monkeypatch.setenv("CONTRAFLOW", str(tmp_path / "other"))
    with pytest.raises(QgsProcessingException, match=f"{complaint}.*apt install.*Settings > Options"):
        process("plan", inputs)


def test_a_later_program_of_the_same_major_version_suits(before_the_program, run):
    from contraflow import program

    major = re.match(r"contraflow (\d+)", run("--version").stdout)[1]
    before_the_program(f"echo contraflow {major}.99.0; exit")
    assert program.find() == os.environ["CONTRAFLOW"]


def test_a_model_chains_convert_plan_and_evaluate(process, town, summary_of):
    source = QgsProcessingModelChildParameterSource
    fixed = source.fromStaticValue
    model = QgsProcessingModelAlgorithm("chain")
    for name, parameters in {
        "convert": {"ROADS": fixed(str(town / "island.osm"))},
        "plan": {
            "ROADS": source.fromChildOutput("convert", "OUTPUT"),
            "PEOPLE": fixed(4200),
            "NO_SIMULATION": fixed(True),
            "ZONE": fixed(None),
            "CENTRE": fixed("527800,3653000 [EPSG:32618]"),
            "RADIUS_KM": fixed(1.9),
        },
        "evaluate": {"PLAN": source.fromChildOutput("plan", "OUTPUT")},
    }.items():
        child = QgsProcessingModelChildAlgorithm(f"contraflow:{name}")
        child.setChildId(name)
        for key, value in parameters.items():
            child.addParameterSources(key, [value])
        if name == "evaluate":
            output = QgsProcessingModelOutput("result")
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"result": output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    process(model, {"evaluate:result": str(town / "model.gpkg")})
    assert summary_of({"OUTPUT": town / "model.gpkg"})["evacuees"] == pytest.approx(2000)
