"""The words of circuits. Those that hold the names of nodes and elements are in `wording/circuit_phrases.py`."""

from symresp.topics.words import Asks, Vocabulary

CIRCUITS = Vocabulary(
    asks=(
        Asks("circuit response", ("netlist",)),
        Asks("time constant", ("netlist",), quantity="tau"),
    ),
    plain="netlist | spice",
)
