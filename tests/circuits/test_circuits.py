"""Voltages, currents and network functions. The expected values were worked out by hand."""

import pickle
from math import exp

import pytest
import sympy as sp

import symresp as sr

RC = "V1 a 0 DC 12\nSW1 a b closes=0\nR1 b c 4k\nC1 c 0 125u"
RLC = "V1 1 0 {u(t)}\nR1 1 2 R\nL1 2 3 L\nC1 3 0 C"
AC = "V1 a 0 AC 10 0 100\nR1 a b 3\nL1 b c 90m\nC1 c 0 2m"
OPENED_COIL = "V1 a 0 12\nR1 a b 2\nL1 b c 1\nSW1 c 0 opens=0\nL2 c d 3\nR2 d 0 4"


def circuit(lines, **options):
    return sr.circuit(lines.replace(" | ", "\n"), **options)


@pytest.mark.parametrize(
    ("netlist", "probe", "expected"),
    [
        (RC, "i(R1)", "3/1000 e^(-2t)"),
        (RC, "v(b,c)", "12e^(-2t)"),
        (RC, "v(R1)", "12e^(-2t)"),
        (RC, "i(V1)", "-3/1000 e^(-2t)"),
        ("V1 a 0 24 | R1 a b 4 | SW1 b c opens=0 | L1 c 0 2 | R2 c 0 6", "v(c)", "-36e^(-3t)"),
        ("V1 a 0 Vs | SW1 a b closes=0 | R1 b c R | C1 c 0 C IC=V0", "v(c)", "Vs + (V0 - Vs) e^(-t/(R*C))"),
        # The state at 0⁻
        ("V1 a 0 AC 10 0 2 | R1 a b 2 | C1 b 0 0.5", "v(b)", "2cos(2t) + 4sin(2t)"),
        ("V1 a 0 {10 cos 2t} | R1 a b 2 | C1 b 0 0.5", "v(b)", "2cos(2t) + 4sin(2t) - 2e^(-t)"),
        ("V1 a 0 {5u(-t) + 10u(t)} | R1 a b 1 | C1 b 0 1", "v(b)", "10 - 5e^(-t)"),
        ("V1 a 0 8 | C1 a b 1u | C2 b 0 3u", "v(b)", "2"),
        ("I1 0 a 8 | L1 a 0 1 | L2 a 0 3", "i(L1)", "6"),
        ("V1 a 0 5 | L1 a 0 1 IC=0", "i(L1)", "5t"),
        ("C1 a 0 1 IC=4 | R1 a b 1 | C2 b 0 1", "v(b)", "4"),
        ("L1 a 0 1 IC=2 | SW1 a b closes=0 | C1 b 0 1", "v(b)", "-2sin(t)"),
        ("V1 a 0 5 | R1 a b 1 | C1 b 0 1 | .ic v(b)=2", "v(b)", "5 - 3e^(-t)"),
        ("V1 a 0 5 | R1 a b 1 | L1 b 0 1 | .ic i(L1)=2", "i(L1)", "5 - 3e^(-t)"),
        ("V1 a 0 5 | R1 a b 1 | C1 b 0 1 | .tran 1m 5 uic", "v(b)", "5 - 5e^(-t)"),
        ("V1 a 0 5 | C1 a b 1 | R1 b 0 1 | .ic v(a)=5 v(b)=3 | .tran 1 uic", "v(b)", "3e^(-t)"),
        # Charge and flux are kept
        (OPENED_COIL, "i(L1)", "2 - e^(-3t/2)/2"),
        ("V1 a 0 5 | SW1 a b opens=1 | SW2 b c closes=2 | C1 b 0 1 | C2 c 0 3", "i(SW2)", "15/4 δ(t - 2)"),
        ("V1 a 0 {4 u(t)} | R1 a b 2 | L1 b 0 1 | L2 c 0 4 | R2 c 0 8 | K1 L1 L2 1", "i(L2)", "-e^(-t)/2"),
        ("V1 a 0 {t + δ(t - 1)} | C1 a 0 2 | SW1 a b closes=1 | R1 b 0 1", "i(R1)", "t u(t - 1) + δ(t - 1)"),
        ("V1 a 0 1 | SW1 a b closes=0 opens=T | R1 b c 1 | C1 c 0 1", "i(C1)", "e^(-t) (1 - u(t - T))"),
        # A capacitor that floats between its switches keeps its voltage
        ("V1 a 0 3 | S1 a p opens=0 | S2 n 0 opens=0 | C1 p n 1", "v(p,n)", "3"),
        ("C1 a 0 1 IC=1 | R1 a b 2 | E1 b 0 a 0 3", "v(a)", "e^t"),
        ("V1 in 0 {2 u(t)} | R1 in n 1MEG | C1 n out 500n | E1 out 0 opamp 0 n", "v(out)", "-4t"),
        ("V1 in 0 {t} | C1 in n 1 | R1 n out 3 | E1 out 0 opamp 0 n", "v(out)", "-3"),
        ("V1 a 0 2 | R1 a b 0 | R2 b 0 4", "i(R1)", "1/2"),
    ],
)
def test_signals(netlist, probe, expected):
    assert circuit(netlist)[probe] == sr.signal(expected)


def test_jumps_and_impulses():
    c = circuit(OPENED_COIL)
    assert {name: (x.before, x.after) for name, x in c.jumps().items()} == {
        "i(L1)": ((6,), (sp.Rational(3, 2),)),
        "i(L2)": ((0,), (sp.Rational(3, 2),)),
    }
    assert c.v("c").impulses == {(0, 0): sp.Rational(9, 2)}
    later = circuit("V1 a 0 5 | SW1 a b closes=1 | C1 b 0 2 IC=2").jumps(at=1)["v(C1)"]
    assert (later.before, later.after) == ((2,), (5,))


def test_values_are_put_in_afresh():
    assert circuit(RLC).v(3).subs(R=2, L=1, C=1) == sr.signal("1 - (1 + t) e^(-t)")
    assert circuit(RLC).subs(R=0, L=1, C=1).v(3) == sr.signal("1 - cos t")


def test_values_are_positive_unless_assumed_otherwise():
    assert circuit(RLC).tf("V1", "v(3)").stability().condition == sp.true
    assert circuit(RLC, assume="R < 0").tf("V1", "v(3)").stability().condition == sp.false
    assert circuit(RLC, assume="R^2 < 4L/C").v(3).final_value() == 1


def test_network_functions():
    c = circuit("V1 a 0 5 | R1 a b 6 | C1 b 0 {1/6} | I1 0 b 2 | SW1 b c closes=0 | R2 c 0 3")
    assert (c.tf("V1", "v(b)"), c.tf("I1", "v(b)"), c.impedance("b")) == tuple(
        map(sr.tf, ("1/(s+3)", "6/(s+3)", "6/(s+3)"))
    )
    assert [c.tf("V1", "v(b)").unit, c.tf("V1", "i(R1)").unit, c.impedance("b").unit] == ["", "S", "Ω"]
    assert circuit("G1 a 0 b 0 g | G2 0 b a 0 g | C1 b 0 C").impedance("a") == sr.tf("C*s/g^2")
    sallen_key = circuit("V1 1 0 AC 1 | R1 1 2 R1 | R2 2 3 R2 | C1 2 4 C1 | C2 3 0 C2 | E1 4 0 opamp 3 4")
    assert sallen_key.tf("V1", "v(4)") == sr.tf("1/(R1*R2*C1*C2*s^2 + C2*(R1 + R2)*s + 1)")


def test_an_amplifier_may_get_its_feedback_through_another():
    gyrator = "R1 a b 1 | R2 b c 1 | R3 c d 1 | C4 d e 2 | R5 e 0 3 | E1 d 0 opamp a c | E2 b 0 opamp e c"
    assert circuit(f"V1 a 0 AC 1 | {gyrator}").tf("V1", "i(V1)") == sr.tf("-1/(6s)")


def test_phasors():
    current = circuit(AC).phasor("i(R1)")  # 10/(3 + 4j)
    assert (current.expr, current.magnitude, current.omega) == ((6 - 8 * sp.I) / 5, 2, 100)
    assert float(current.phase) == pytest.approx(-0.927295218)
    assert str(current) == "1.2 - 1.6j ≈ 2∠-53.1301° A"
    assert current.signal == circuit(AC).i("R1")
    swept = circuit("V1 a 0 AC 1 | R1 a b 1 | C1 b 0 1")
    assert swept.phasor("v(b)").subs(omega=1) == swept.phasor("v(b)", 1)
    assert swept.phasor("v(b)", 1).expr == (1 - sp.I) / 2
    assert circuit("V1 a 0 SIN(7 2 50) | R1 a 0 1").phasor("v(a)").expr == -2 * sp.I
    assert circuit("V1 a 0 {3 sin 2t} | R1 a 0 1").phasor("v(a)").expr == -3 * sp.I


def test_thevenin():
    equivalent = circuit("V1 a 0 12 | R1 a b 6 | R2 b 0 3 | I1 0 b 1").thevenin("b")
    assert str(equivalent) == "v_Th(t) = 6 V\nZ_Th(s) = 2 Ω"
    assert circuit(AC).thevenin("c").phasor.expr == -8 - 6 * sp.I


def test_state_space():
    S = circuit("V1 1 0 7 | R1 1 2 6 | L1 2 3 2 | C1 3 0 0.25").ss("v(1,2)")
    assert (S.A.tolist(), S.B.T.tolist(), S.C.tolist()) == (
        [[-3, sp.Rational(-1, 2)], [4, 0]],
        [[sp.S.Half, 0]],
        [[6, 0]],
    )
    assert (S.states, S.inputs) == (("i(L1)", "v(C1)"), ("V1",))
    parallel = circuit("V1 a 0 1 | C0 a 0 1 | R1 a b 2 | C1 b 0 1 | C2 b 0 3").ss()
    assert (parallel.states, parallel.A.tolist()) == (("v(C1)",), [[sp.Rational(-1, 8)]])
    divider = circuit("V1 a 0 {u(t)} | R1 a b 3 | C1 a b 1 | C2 b 0 1")
    assert divider.ss().E.det() == 0
    assert divider.ss().response("step").states[1] == sr.signal("1 - e^(-t/6)/2")


def test_pulses_with_edges_of_a_nanosecond():
    y = circuit("V1 a 0 PULSE(0 5 0 1n 1n 5m 10m) | R1 a b 4.7k | C1 b 0 100n").v("b")
    assert y(0.001) == pytest.approx(5 - 5 * exp(-1 / 0.47), rel=1e-6)
    single = circuit("V1 a 0 PULSE(0 5 0 1n 1n 5m) | R1 a b 4.7k | C1 b 0 100n").v("b")
    printed = str(single).removeprefix("≈").removesuffix("V")
    assert sr.signal(printed)([0.001, 0.006]) == pytest.approx(single([0.001, 0.006]), rel=1e-4)


def test_units_are_printed_where_there_are_no_symbols():
    c = circuit(RC)
    assert (str(c.i("R1")), sr.latex(c.i("R1"))) == ("0.003 e^(-2t) A", r"0.003e^{-2t}\ \mathrm{A}")
    assert str(c.v("c").steady_state) == "12 V"
    assert str(c.v("c").diff()) == "24 e^(-2t)"
    assert str(circuit("V1 a 0 E | R1 a 0 R").i("R1")) == "E/R"


def test_results_are_values():
    c = circuit(AC)
    for result in (c, c.v("c"), c.tf("V1", "v(c)"), c.phasor("v(c)"), c.thevenin("c"), c.ss(), c.jumps()):
        copy = pickle.loads(pickle.dumps(result))
        assert (copy, hash(copy), str(copy)) == (result, hash(result), str(result))


@pytest.mark.parametrize(
    ("netlist", "probe", "words"),
    [
        ("V1 a 0 5 | R1 a 0 1 | R2 left right 2", "v(a)", "R2 .* floats.* left and right"),
        ("V1 a b 5 | R1 a b 1", "v(a)", "no ground"),
        ("V1 a 0 5 | V2 a 0 5 | R1 a 0 1", "v(a)", "loop of voltage sources: V1 .* V2"),
        ("V1 a 0 5 | R1 a 0 1 | SW1 a 0 closes=1", "v(a)", "after t = 1: V1 .* SW1"),
        ("V1 a 0 5 | SW1 a 0 opens=0 | R1 a b 1 | C1 b 0 1", "v(a)", "before t = 0: V1 .* SW1"),
        ("I1 0 a 1 | I2 a b 2 | R1 b 0 1", "v(b)", "cut-set .* I1 .* I2"),
        ("V1 a 0 5 | L1 a 0 1", "i(L1)", "IC= to L1"),
        ("V1 a 0 5 | C1 a 0 1 IC=2 | R1 a b 1 | C2 b 0 1", "v(b)", "V1 .* C1 .* C2 cannot settle"),
        ("V1 a 0 3 | S1 a p opens=0 | S2 n 0 opens=0 | C1 p n 1", "v(p)", r"nothing fixes v\(p\)"),
        ("V1 a 0 1 | R1 a b 1 | R2 b o 2 | E1 o 0 opamp b 0", "v(o)", "negative feedback around E1"),
        ("V1 a 0 1 | R1 o 0 1 | E1 o 0 opamp a 0", "v(o)", "negative feedback around E1"),
        ("E1 a 0 a 0 1 | R1 a 0 1", "v(a)", r"nothing fixes v\(a\)"),
        ("V1 a 0 1 | R1 a b 1 | SW1 b 0 closes=1 closes=2", "v(b)", "line 3, SW1: .* in turn"),
        ("V1 a 0 1 | R1 a 0 1", "v(x)", "no node x; the nodes are a and 0"),
        ("V1 a 0 1 | R1 a 0 1", "i(R2)", "no element R2"),
        ("V1 a 0 1 | R1 a 0 1", "p(R1)", "no voltage or current"),
    ],
)
def test_refusals(netlist, probe, words):
    with pytest.raises(sr.SymrespError, match=words):
        circuit(netlist)[probe]


def test_phasors_need_one_frequency():
    with pytest.raises(sr.SymrespError, match=r"V1 .* V2 .* different frequencies"):
        circuit("V1 a 0 AC 1 0 2 | V2 b 0 AC 1 0 3 | R1 a b 1").phasor("i(R1)")
    with pytest.raises(sr.SymrespError, match="resonates"):
        circuit("V1 a 0 AC 1 0 1 | L1 a b 1 | C1 b 0 1").phasor("v(b)")
