import json
import os
import re
import subprocess

import nbformat
import pytest

from course_lib.__main__ import main
from course_lib.commands import lab
from course_lib.commands import test as checks
from course_lib.commands.copies import RECORD, hand_out
from course_lib.commands.places import PACKAGE, checkout, lessons


def write(path, text, outputs=()):
    cell = nbformat.v4.new_code_cell(text, outputs=list(outputs))
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)
    return path


@pytest.fixture
def course(tmp_path):
    return write(tmp_path / "01_a.ipynb", "first"), tmp_path / "Zoë's cours été"


def test_an_upgrade_names_newer_lessons_and_never_overwrites(course):
    lesson, folder = course
    assert hand_out([lesson], folder) == []
    work = write(folder / lesson.name, "my work").read_bytes()
    assert hand_out([lesson], folder) == []
    write(lesson, "first", [nbformat.v4.new_output("stream", text="new output")])
    assert hand_out([lesson], folder) == []

    for edition in ("second", "third"):
        write(lesson, edition)
        assert hand_out([lesson], folder) == hand_out([lesson], folder) == [lesson.name]
        assert (
            hand_out([lesson], folder, beside=True) == hand_out([lesson], folder, beside=True) == []
        )
    texts = {path.name: nbformat.read(path, 4).cells[0].source for path in folder.glob("*.ipynb")}
    assert texts == {"01_a.ipynb": "my work", "01_a_v2.ipynb": "second", "01_a_v3.ipynb": "third"}
    assert (folder / lesson.name).read_bytes() == work


def test_a_record_of_format_1_is_understood(course):
    lesson, folder = course
    folder.mkdir()
    write(folder / lesson.name, "my work")
    (folder / RECORD).write_text('{"format": 1, "lessons": {"01_a.ipynb": "72f1e703251fa57f"}}')
    assert hand_out([lesson], folder) == []


def test_a_folder_with_the_glossary_as_lesson_14_keeps_it_and_gains_the_rest(tmp_path, capsys):
    notes = write(tmp_path / "14_glossary.ipynb", "my notes").read_bytes()
    (tmp_path / RECORD).write_text('{"format": 1, "lessons": {"14_glossary.ipynb": "0123"}}')
    assert hand_out(lessons(), tmp_path) == hand_out(lessons(), tmp_path, beside=True) == []
    assert capsys.readouterr().out.count("99_glossary.ipynb replaces 14_glossary.ipynb") == 1
    assert (tmp_path / "14_glossary.ipynb").read_bytes() == notes
    names = {"14_glossary.ipynb", *(path.name for path in lessons())}
    assert {path.name for path in tmp_path.glob("*.ipynb")} == names
    assert json.loads((tmp_path / RECORD).read_text())["lessons"].keys() == names
    assert lessons()[-1].name == "99_glossary.ipynb"


@pytest.mark.parametrize("record", ["", "[1]", '{"lessons": 3}'])
def test_a_damaged_record_or_notebook_is_no_obstacle(course, record):
    lesson, folder = course
    folder.mkdir()
    (folder / RECORD).write_text(record)
    (folder / lesson.name).write_bytes(b"\xff{")
    assert hand_out([lesson], folder) == [lesson.name]
    assert (folder / lesson.name).read_bytes() == b"\xff{"


def test_further_arguments_go_to_jupyterlab_and_the_token_stays_on(tmp_path, monkeypatch):
    seen = []
    monkeypatch.setattr(lab, "hand_over", lambda *args: seen.extend(args) or 0)
    monkeypatch.chdir(tmp_path)
    assert main(["lab", "--port", "8890", "--update", "--no-browser"]) == 0
    command, folder = seen
    assert command[-3:] == ["--port", "8890", "--no-browser"] and "token" not in str(command[1:])
    assert folder == tmp_path.resolve() / "my_lessons" and (folder / "07_shclvnd.ipynb").exists()


def test_a_file_in_place_of_the_folder_is_explained(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(SystemExit, match="Can't put the lessons"):
        main(["lab", str(tmp_path / "taken"), "--copy-only"])


@pytest.fixture
def jupyter_home(tmp_path, monkeypatch):
    for name in ("PATH", "CONFIG_PATH", "CONFIG_DIR", "DATA_DIR"):
        monkeypatch.setenv(f"JUPYTER_{name}", str(tmp_path))
    return tmp_path


def test_doctor_finds_nothing_wrong_here(jupyter_home, capsys):
    assert main(["doctor"]) == 0 and "in order" in capsys.readouterr().out


def add_kernel(place, text):
    (place / "kernels/python3").mkdir(parents=True)
    (place / "kernels/python3/kernel.json").write_text(text)
    return place / "kernels/python3"


def test_doctor_names_each_kernel_that_outranks_ours_and_its_mend_works(
    jupyter_home, capsys, monkeypatch
):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(jupyter_home / "user"))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
    old = json.dumps({"argv": [str(jupyter_home / "gone")], "display_name": "Old"})
    stale = [add_kernel(jupyter_home, "{"), add_kernel(jupyter_home / "user", old)]
    assert main(["doctor"]) == 1
    said = capsys.readouterr().out
    assert all(str(folder) in said for folder in stale)
    assert "can't be read" in said and "which is gone" in said
    mends = re.findall(r"Mend: (.*)", said)
    assert len(mends) == 2
    for mend in mends:
        subprocess.run(mend, shell=True, input=b"y\n", check=True)
    assert main(["doctor"]) == 0


@pytest.mark.skipif(os.name != "posix", reason="the other Python is a shell script")
@pytest.mark.parametrize(
    "answer, fault",
    [("exit 1", "doesn't have"), ("echo /old/course_lib", "another copy"), ("echo '{}'", "order")],
)
def test_doctor_asks_another_python_for_this_course(jupyter_home, capsys, answer, fault):
    other = jupyter_home / "other"
    other.write_text(f"#!/bin/sh\n{answer.format(PACKAGE)}\n")
    other.chmod(0o755)
    add_kernel(jupyter_home, json.dumps({"argv": [str(other)]}))
    main(["doctor"])
    assert fault in capsys.readouterr().out


def test_doctor_names_a_disabled_or_missing_extension(jupyter_home, capsys, monkeypatch):
    (jupyter_home / "labconfig").mkdir()
    page = {"disabledExtensions": {"anywidget": True}}
    (jupyter_home / "labconfig/page_config.json").write_text(json.dumps(page))
    assert main(["doctor"]) == 1 and "labextension enable anywidget" in capsys.readouterr().out
    monkeypatch.setattr("jupyter_core.paths.jupyter_path", lambda *parts: [])
    assert main(["doctor"]) == 1 and "anywidget is missing" in capsys.readouterr().out


def test_the_jobs_leave_out_no_test_and_run_none_twice():
    def covers(words, path):
        named = [word for word in words if word.startswith(("tests", "notebooks"))]
        return any(map(path.is_relative_to, named or ["tests"]))

    commands = [job.command.split() for job in checks.jobs() if job.command.startswith("pytest")]
    files = [*checkout().glob("tests/**/test_*.py"), *lessons()]
    for path in files:
        assert sum(covers(words, path.relative_to(checkout())) for words in commands) == 1, path


def test_a_failed_job_fails_the_command_and_the_rest_still_run(monkeypatch, capsys):
    queue = [checks.Job("ruff", "no_such_module"), checks.Job("mypy", "calendar 2000 1")]
    monkeypatch.setattr(checks, "jobs", lambda: queue)
    assert main(["test"]) == 1
    said = capsys.readouterr().out
    assert "January 2000" in said and re.search(r"mypy +\d+:\d\d", said)
    assert re.findall("Failed: .*", said) == ["Failed: ruff (no_such_module)"]
    assert main(["test", "mypy"]) == 0
