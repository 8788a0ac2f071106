import json
import os
import time
from html.parser import HTMLParser

import symresp as sr
from symresp.documents import proofreading

TEXT = "$\\mathcal{L}\\{1\\} = 1/s$ and $u_t = u_{xx}$\n\n  $\\mathcal{L}\\{t\\} = 1/s$"
ALARM = "a.tex:3:4: wrong: this is not the transform; expected \\frac{1}{s^{2}}\n"


def test_it_reports_as_a_linter_does(run, tmp_path):
    (tmp_path / "a.tex").write_text(TEXT)
    (tmp_path / "b.md").write_text(TEXT.partition("\n")[0])
    (tmp_path / "c.tex").write_text(r"\input{none}")
    outcomes = [run("proofread", name) for name in ("a.tex", "b.md", "c.tex")]
    assert [(x.returncode, x.stdout, x.stderr) for x in outcomes] == [
        (1, f"{ALARM}1 proved, 1 wrong, 1 unchecked\n", ""),
        (0, "1 proved, 0 wrong, 1 unchecked\n", ""),
        (2, "c.tex:1:1: unreadable: there is no file none\n0 proved, 0 wrong, 0 unchecked, 1 unreadable\n", ""),
    ]
    assert run("proofread", "a.tex", "--unchecked", "b.md").stdout.count(":1:31: unchecked: ") == 2
    data = json.loads(run("proofread", "a.tex", "--format", "json").stdout)
    assert data["counts"]["wrong"] == 1 and data["rows"][2]["expected"] == r"\frac{1}{s^{2}}"


def test_a_report_never_takes_the_place_of_a_document(run, tmp_path):
    (tmp_path / "a.tex").write_text(TEXT)
    assert run("proofread", "a.tex", "-o", "a.tex").returncode == 2
    assert run("proofread", "a.tex", "-o", "report.html").stdout.startswith(ALARM)
    assert "<mfrac>" in (tmp_path / "report.html").read_text() and (tmp_path / "a.tex").read_text() == TEXT


def test_the_page_keeps_text_as_text(tmp_path):
    path = tmp_path / "<img src=x>.tex"
    path.write_text(
        r"$a = \text{<script>&lt;b&gt;}$ $b = \style{color:red}{x} \class{k}{y}$ $c = \left( <i>$ \input{<u>}"
    )
    seen = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: seen.extend([tag, *dict(attributes)])
    parser.feed(sr.proofread(path).html().partition("<h1>")[2])
    assert "mtext" in seen and {"script", "img", "i", "u", "style", "src", "href"}.isdisjoint(seen)


def test_a_slow_or_faulty_passage_costs_no_other_its_verdict(tmp_path, monkeypatch):
    judge = proofreading.rulings_alone
    mishaps = {"7": lambda: time.sleep(60), "8": lambda: 1 / 0, "9": lambda: os._exit(1)}

    def rulings(formulas, sentence):
        mishaps.get(formulas[0].text[-3], lambda: None)()
        return judge(formulas, sentence)

    monkeypatch.setattr(proofreading, "rulings_alone", rulings)
    monkeypatch.setattr(proofreading, "SECONDS_PER_JOB", 2)
    (tmp_path / "a.tex").write_text("".join(rf"\[\mathcal{{L}}\{{{k}\}} = {k}/s\]" for k in (7, 1, 8, 9, 2)))
    report = sr.proofread(tmp_path / "a.tex")
    assert [row.verdict for row in report.rows] == ["unchecked", "correct", "unchecked", "unchecked", "correct"]
    assert str(report).count("was stopped") == 1 and str(report).count("internal error") == 2
