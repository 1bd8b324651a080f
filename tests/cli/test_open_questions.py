from pathlib import Path

from openpyxl import load_workbook

from flowshop.cli import main


def test_the_report_and_the_workbook_carry_the_open_questions(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("saws.csv").write_text("Job,Machine,Time\nA,Saw <b>,5\nB,Saw-<b>,4\n")
    assert main(["solve", "saws.csv", "--report", "plan.html", "--xlsx", "plan.xlsx"]) == 0
    (printed,) = (line for line in capsys.readouterr().out.splitlines() if "Open question" in line)

    report = Path("plan.html").read_text(encoding="utf-8")
    assert "Saw <b>" in printed
    assert "Saw <b>" not in report
    assert printed.replace("<b>", "&lt;b&gt;") in report.replace("&quot;", '"')
    summary = dict(load_workbook("plan.xlsx")["Summary"].values)
    assert printed.endswith(
        f"{summary['Open question']} What follows takes: {summary['Answer taken']}."
    )
