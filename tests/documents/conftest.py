import pytest

import symresp as sr


@pytest.fixture
def proofread(tmp_path, monkeypatch):
    """Saves a text under a name, with other files by name, and proofreads it."""
    monkeypatch.chdir(tmp_path)

    def report(text, name="book.tex", files=None, **options):
        for path, content in {name: text, **(files or {})}.items():
            (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / path).write_bytes(content if isinstance(content, bytes) else content.encode())
        return sr.proofread(name, **options)

    return report


@pytest.fixture
def verdicts(proofread):
    return lambda *arguments, **options: [row.verdict for row in proofread(*arguments, **options).rows]
