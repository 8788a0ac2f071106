"""The one function that the page calls."""

from __future__ import annotations

import json
from dataclasses import asdict

from symresp import doubts
from symresp.errors import ParseError, SymrespError
from symresp.page.messages import message_of, reworded
from symresp.page.parts import PARTS
from symresp.page.reply import Refusal, Reply
from symresp.page.request import Request


def respond(request: Request) -> Reply:
    """What one part of the page shows. Bad input gives a refusal, and raises nothing.

    >>> respond(Request("result", {"problem": "1/(s+1)"})).blocks
    (Mathematics(latex='f(t) = e^{-t}', kind='formula'),)
    """
    try:
        # The parts that show warnings gather their own.
        with doubts.collected(), request.expanded() as expanded:
            return PARTS[request.part](expanded)
    except ParseError as error:
        place = request.place_of(error)
        return Reply(refusal=Refusal(reworded(error.reason if place else str(error)), place))
    except SymrespError as error:
        return Reply(refusal=Refusal(message_of(error)))
    except ConnectionError:  # from the import of a topic: see web/start.py
        return Reply(refusal=Refusal("a part of the solver could not be fetched; reload the page when online"))
    except Exception as error:  # noqa: BLE001  a fault of ours still gets one line, not a traceback
        return Reply(refusal=Refusal(f"internal error, please report it with the address of this page: {error!r}"))


def respond_in_json(request: str) -> str:
    """`respond`, between texts that a worker can pass on."""
    return json.dumps(asdict(respond(Request(**json.loads(request)))))
