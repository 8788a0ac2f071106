"""One call for each front end, in this process."""

import json

from symresp.cli.arguments import parse
from symresp.cli.main import execute
from symresp.page.request import Request
from symresp.page.respond import respond


def command(*words):
    return execute(parse(list(map(str, words))), lambda stage: None)


def page(part, **boxes):
    return respond(Request(part, boxes))


def build(folder, *problems):
    """The outcome, and the text of the formulas and of the manual if they were written."""
    tables = [{"name": f"p{number}", **keys} for number, keys in enumerate(problems)]
    blocks = ["[[problem]]\n" + "".join(f"{key} = {json.dumps(x)}\n" for key, x in keys.items()) for keys in tables]
    (folder / "book.toml").write_text("version = 1\n" + "".join(blocks), encoding="utf-8")
    outcome = command("build", folder / "book.toml", "--manual")
    return outcome, [data.decode() for data in outcome.files.values()]
