"""`--certificate`, `flowshop verify`, and a copy of the verifier by itself."""

import json
import subprocess
import sys
from zipfile import ZipFile

import pytest

from flowshop.cli import main

TABLE = "Job,Route\n1,A5 B2 C4\n2,A4 C2 B6\n3,B3 A4 C5\n4,C4 B2 A3\n"
FILES = ["problem.json", "result.json", "proof.txt"]


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shop.csv").write_text(TABLE)


def solved(capsys, tmp_path, *more, code=0):
    flags = ["--json", "--problem", FILES[0], "--certificate", FILES[2], *more]
    assert main(["solve", "shop.csv", *flags]) == code
    out, err = capsys.readouterr()
    (tmp_path / FILES[1]).write_text(out)
    return json.loads(out), err


def test_what_solve_writes_passes_and_a_lie_does_not(capsys, tmp_path):
    result, _ = solved(capsys, tmp_path)
    assert (result["status"], result["certificate"]["complete"]) == ("optimal", True)
    assert main(["verify", *FILES]) == 0
    assert capsys.readouterr().out.startswith("Verified. The schedule is valid")
    (tmp_path / FILES[1]).write_text(json.dumps(result | {"lower_bound": result["value"] + 1}))
    assert main(["verify", *FILES]) == 1
    assert capsys.readouterr().out.startswith("Not verified. The result: It claims a bound")


def test_a_partial_certificate_is_named_and_its_result_still_passes(capsys, tmp_path):
    result, err = solved(capsys, tmp_path, "--certificate-time", "0")
    assert "Note: The certificate shows only a bound of" in err
    assert (result["status"], result["certificate"]["search"]["status"]) == ("feasible", "optimal")
    assert main(["verify", *FILES]) == 0


def test_a_shop_without_a_schedule_has_a_certificate(capsys, tmp_path):
    (tmp_path / "shop.csv").write_text("Job,Saw,Hard deadline\nA,3,4\nB,3,5\n")
    solved(capsys, tmp_path, code=4)
    assert main(["verify", *FILES]) == 0
    assert capsys.readouterr().out == "Verified. No schedule exists.\n"


def test_the_archive_runs_with_nothing_but_python(tmp_path):
    assert main(["solve", "shop.csv", "--certificate", "all.zip"]) == 0
    ZipFile("all.zip").extractall()

    def run(*names):
        command = [sys.executable, "-ES", "-m", "verify", *names]
        return subprocess.run(command, capture_output=True, text=True).returncode

    assert f"python -m verify {' '.join(FILES)}" in (tmp_path / "README.txt").read_text()
    assert (run(*FILES), run(*FILES[:2], "shop.csv"), run()) == (0, 1, 2)


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["shop.csv"], "would overwrite"), (["p", "--certificate-time", "-1"], "0 seconds or more")],
)
def test_faults_show_before_the_search(flags, words, capsys):
    assert main(["solve", "shop.csv", "--certificate", *flags]) == 2
    out, err = capsys.readouterr()
    assert words in err
    assert "optimal" not in out
