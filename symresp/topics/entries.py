"""The one list of topics. This module loads no mathematics."""

from symresp.topics.entry import Command, Entry, Option, Takes
from symresp.topics.options import ASSUME, DT, FEEDBACK, INITIAL, INPUT, UNTIL

_SYSTEM = "the transfer function, or its differential or difference equation"
_TRANSFORM = "a function of s or z"
_OF_SIGNALS = ("--cases", "--at", "--plot", "--code")

BUILT_IN = (
    Entry(
        key="exercise",
        source="an exercise with its words",
        commands=(Command("ask", "answer an exercise with its words", _OF_SIGNALS),),
        options=(ASSUME,),
        adapter="symresp.wording.worded:Worded",
    ),
    Entry(
        key="system",
        source=_SYSTEM,
        commands=(
            Command("impulse", "the impulse response", _OF_SIGNALS, fixed=(("input", "impulse"),)),
            Command("step", "the step response", _OF_SIGNALS, fixed=(("input", "step"),)),
            Command("ramp", "the ramp response", _OF_SIGNALS, fixed=(("input", "ramp"),)),
            Command("response", "the response to any input", _OF_SIGNALS),
        ),
        options=(INPUT, INITIAL, FEEDBACK, DT, UNTIL, ASSUME),
        adapter="symresp.topics.adapters.response:Response",
    ),
    Entry(
        key="equation",
        source="equations, inputs and conditions",
        commands=(Command("solve", "solve differential, integral and difference equations", _OF_SIGNALS),),
        options=(
            INITIAL,
            Option("general", "leave free what the conditions do not fix, as C1, C2, ...", Takes.SWITCH),
            Option("unknown", "which unknown of several", Takes.WORD, "NAME"),
            Option("variable", "the letter of the independent variable", Takes.WORD),
            UNTIL,
            ASSUME,
        ),
        adapter="symresp.topics.adapters.equations:Equations",
        result_type="symresp.equations.solving:Solutions",
    ),
    Entry(
        key="transform",
        source=_TRANSFORM,
        commands=(Command("inverse", "the inverse Laplace or z-transform", _OF_SIGNALS),),
        options=(UNTIL, ASSUME),
        adapter="symresp.topics.adapters.inverse:Inverse",
    ),
    Entry(
        key="matrix",
        source='the matrix A, as in "[0 1; -2 -3]"',
        commands=(
            Command("ss", "a state-space model", ("--cases", "--at", "--plot"), ("B", "C", "D"), source_name="A"),
        ),
        options=(
            Option("B", "the input matrix", metavar="MATRIX"),
            Option("C", "the output matrix", metavar="MATRIX"),
            Option("D", "the feedthrough matrix", metavar="MATRIX"),
            Option("E", "the matrix before x', for a descriptor system", metavar="MATRIX"),
            Option("input", "a signal for each input", Takes.REPEATED, "U"),
            INITIAL,
            DT,
            ASSUME,
        ),
        adapter="symresp.topics.adapters.state_model:StateModel",
        result_type="symresp.systems.state_space:StateSpace",
    ),
    Entry(
        key="sample",
        source=_SYSTEM,
        commands=(Command("c2d", "the discrete equivalent of a continuous system"),),
        options=(
            DT._replace(help="the sample time"),
            Option(
                "method",
                "how to sample (default: zoh)",
                Takes.WORD,
                choices=("zoh", "foh", "impulse", "tustin", "bilinear", "matched"),
            ),
            ASSUME,
        ),
        adapter="symresp.topics.adapters.sampling:Sampling",
    ),
    Entry(
        key="signal",
        source="a function of t, or of n",
        commands=(Command("laplace", "the Laplace transform, or the z-transform of a sequence"),),
        options=(Option("period", "repeat the part on [0, T) for ever", metavar="T"), ASSUME),
        adapter="symresp.topics.adapters.forward:Forward",
        result_type="symresp.systems.laplace:TransformResult",
        json_kind="forward-transform",
    ),
    Entry(
        key="frequency",
        source=_SYSTEM,
        commands=(Command("frequency", "gain, phase and the resonant peak", flags=(("omega", "--at"),)),),
        options=(Option("omega", "the frequency: a number or a symbol", metavar="OMEGA"), FEEDBACK, DT, ASSUME),
        adapter="symresp.topics.adapters.frequency:Frequency",
        result_type="symresp.systems.frequency.response:FrequencyResponse",
        json_kind="frequency-response",
    ),
    Entry(
        key="stability",
        source="a transfer function, its differential equation, or its characteristic polynomial",
        commands=(Command("stability", "Routh's or Jury's table, and the condition for stability"),),
        options=(FEEDBACK, ASSUME),
        adapter="symresp.topics.adapters.stability:StabilityTest",
        result_type="symresp.systems.stability:Stability",
        json_kind="stability",
    ),
    Entry(
        key="partfrac",
        source=_TRANSFORM,
        commands=(Command("partfrac", "partial fractions, with kappa and mu"),),
        options=(ASSUME,),
        adapter="symresp.topics.adapters.partial_fractions:PartialFractions",
        result_type="symresp.systems.expansions:PartialFractionForm",
    ),
    Entry(
        key="jumps",
        source="equations, or a transfer function with its input",
        commands=(Command("jumps", "from 0- to 0+, and at later breakpoints", outputs=()),),
        options=(
            INPUT,
            Option("input_transform", "the input by its transform, which need not be rational", metavar="U"),
            INITIAL,
            Option("after", "the values at 0+, to find those at 0-", Takes.FORMULAS, "VALUES"),
            Option("at", 'the times: "0, 1/2, 2" or start:step:end (default: 0)', Takes.REPEATED, "TIMES"),
            ASSUME,
        ),
        adapter="symresp.topics.adapters.jumps:JumpTables",
        result_type="symresp.signals.jumps:Jumps",
        json_kind="jumps",
    ),
    Entry(
        key="metrics",
        source=_SYSTEM,
        commands=(Command("metrics", "rise time, overshoot and the other step metrics"),),
        options=(
            Option("settling", "the half-width of the settling band (default: 0.02)", metavar="SHARE"),
            Option("rise", 'the limits of the rise (default: "0.1, 0.9")', Takes.FORMULAS, "LIMITS"),
            FEEDBACK,
            ASSUME,
        ),
        adapter="symresp.topics.adapters.metrics:Metrics",
        result_type="symresp.design.step_table:StepInfo",
        json_kind="metrics",
    ),
    Entry(
        key="circuit",
        source="a SPICE netlist, or the name of its file",
        commands=(
            Command(
                "circuit",
                "the voltages and currents of a circuit",
                _OF_SIGNALS,
                ("quantity",),
                source_name="netlist",
            ),
        ),
        options=(
            Option(
                "quantity",
                "v(out), i(L1), v(out)/V1, z(a,b), thevenin(a,b), phasor(v(out)), ss or jumps (default: the states)",
                metavar="WHAT",
            ),
            Option("omega", "the frequency of a phasor, if the sources state none", metavar="OMEGA"),
            ASSUME,
        ),
        adapter="symresp.topics.adapters.circuits:CircuitProblem",
        result_type="symresp.circuits.results:OfCircuit",
        json_kind="circuit",
        suffixes=(".cir", ".net", ".sp", ".spice", ".ckt", ".spi"),
    ),
    Entry(
        key="track",
        source="a stable transfer function",
        commands=(Command("track", "optimal zeros", positionals=("reference",), source_name="plant"),),
        options=(
            Option("reference", "the transfer function to follow", metavar="R"),
            Option("zeros", "the degree of the controller", Takes.COUNT, "P"),
            Option("order", "0 for impulse, 1 for step, 2 for ramp responses", Takes.COUNT),
            Option("match_steady_state", "hold the steady state (default: from order 1 on)", Takes.YES_OR_NO),
            Option("pid", "find PID gains instead", Takes.SWITCH),
            ASSUME,
        ),
        adapter="symresp.topics.adapters.tracking:OptimalZeros",
        result_type="symresp.design.controllers:Tracking",
        json_kind="tracking",
    ),
)
