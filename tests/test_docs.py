"""The examples of the manual, and the notebooks."""

import doctest
import re
import shlex
import subprocess
import sys

import nbclient
import nbformat
import pytest

import symresp as sr
from symresp import limits
from tests.reference import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def with_blocks(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@with_blocks("pycon")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@with_blocks("console")
def test_command_examples(page):
    for block in blocks(page, "console"):
        command, shown = block.split("\n", 1)
        words = [sys.executable, "-m", *shlex.split(command.removeprefix("$ "))]
        assert subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8").stdout == shown


def test_the_plot_and_problem_file_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    G = sr.tf("1/(s+1)")
    exec(blocks(ROOT / "docs" / "print.md", "python")[0], {"sr": sr, "G": G, "y": G.step()})
    (tmp_path / "book.toml").write_text(blocks(ROOT / "docs" / "books.md", "toml")[0])
    subprocess.run([sys.executable, "-m", "symresp", "build", "book.toml"], check=True)
    assert {path.name for path in tmp_path.iterdir()} == {"both.pdf", "book.toml", "book.tex"}


def test_links_lead_somewhere():
    links = [
        page.parent / link
        for page in PAGES
        for link in re.findall(r"\]\(([\w./-]+)\)", page.read_text(encoding="utf-8"))
    ]
    assert links and all(link.exists() for link in links)


def test_the_reference_has_every_public_name_and_limit():
    text = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    members = [name for kind in (sr.Signal, sr.TransferFunction) for name in dir(kind) if not name.startswith("_")]
    assert [name for name in [*sr.__all__, *members] if not re.search(rf"[`.]{name}\b", text)] == []
    assert all(getattr(sr, name) is not None for name in sr.__all__)
    assert all(
        f"{x.quantity.rstrip(',')} | {x.most:,} |" in text for x in vars(limits).values() if isinstance(x, limits.Limit)
    )


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.name)
def test_notebooks_run(path):
    notebook = nbclient.NotebookClient(nbformat.read(path, 4), timeout=120, kernel_name="python3").execute()
    assert any("image/png" in output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", []))
