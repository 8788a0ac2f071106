"""Write what a release gives for its program. Run it in a checkout of that release, never on later code:

PYTHONPATH=. python <this file> release_1
"""

import json
import sys
from importlib import import_module
from pathlib import Path

import symresp as sr


def record(name):
    values, program = import_module("values"), import_module(name)
    texts = map(sr.to_json, program.to_store())
    sections = {part: [values.plain(x) for x in run()] for part, run in values.parts_of(program).items()}
    sections["stored"] = [{"json": json.loads(text), "value": values.plain(sr.from_json(text))} for text in texts]
    sections["commands"] = [values.command(arguments) for arguments in program.COMMANDS]
    rows = {part: ",\n".join(json.dumps(x, ensure_ascii=False) for x in found) for part, found in sections.items()}
    text = ",\n".join(f'"{part}": [\n{lines}\n]' for part, lines in rows.items())
    (Path(__file__).parent / "data" / f"{name}.json").write_text(f"{{\n{text}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    record(sys.argv[1])
