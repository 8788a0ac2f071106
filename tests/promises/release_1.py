"""A typed program for the first release, 49b041a. Each value that it yields is compared with that release's."""

import pickle
from collections.abc import Iterator

import numpy as np
import sympy

import symresp as sr

SYSTEMS = ["(s+3)/(s^2+2s+5)", "1/(s+1)^3", "(2s+1)/(s+2)", "1/(s^3+4s^2+2s+1)", "K/(tau s + 1)", "e^(-2s)/(s+1)"]
SIGNALS = ["t^2 e^(-t)", "sin(2t + 1)", "u(t) - u(t-2)", "δ(t) + cos 3t", r"\frac{1}{2} t e^{-a t}", "t u(t-1)"]
EQUATIONS = [
    "y'' + 3y' + 2y = 1, y(0) = 1, y'(0) = 0",
    "y'' + y = δ(t), y(0) = 1",
    "y' + 2y = u(t-1), y(0+) = 3",
    r"\ddot y + 4y = \sin 2t",
    "x' = y, y' = -2x - 3y + 1, x(0) = 1",
    "y'' + w^2 y = 0, y(0) = A",
    "y' + y = f' + 2f, f = e^(-3t)",
    "y'' + 0.4y' + 1.04y = 1",
]
ANSWERS = ["1 - e^(-t)", "1 + e^(-t)", "1 - e^t", r"1 - e^{-t}", "1.000 - 1.000 e^(-t)", "e^(-t)", "(e^t - 1)/e^t"]


def responses() -> Iterator[object]:
    for text in SYSTEMS:
        G: sr.TransferFunction = sr.tf(text)
        step: sr.Signal = G.step()
        yield G
        yield G.impulse()
        yield step
        yield G.ramp()
        yield G.response("sin t")
        yield G.step().diff()
        yield step.integrate(2)
        yield step.transform
        yield step.delay(1)
        yield G * G + 1
        yield pickle.loads(pickle.dumps(step)) == step


def transfer_functions() -> Iterator[object]:
    for text in SYSTEMS[:3]:
        G = sr.tf(text)
        yield G.num, G.den
        yield G.poles(), G.zeros()
        yield G.kappa(), G.mu()
        yield G.partial_fractions().expr
        yield G.fundamental(1)
        yield G.step([1]).zero_input, G.step([1]).zero_state
        yield G.step().transient, G.step().steady_state, G.step().final_value()
        yield G.jumps("step", [1]).after
        yield sr.feedback(G, "1/s")
        yield (G**2 / G).cancel()
        yield G.step()(np.linspace(0, 3, 4)), G.step().evalf(1, 30)
    form = sr.tf("(s+3)/((s+1)^2 (s+2))").modal_form()
    yield form.B, form.H, form.W, form.V, form.J, form.basis, form.gram()
    yield sr.tf([1, 3], [1, 2, 5])
    yield sr.tf("s + 1", "s^2 + 4")
    yield sr.tf(1 / (sr.s + sympy.Symbol("a")))
    yield sr.tf("y'' + 2y' + y = 3f", input="f", output="y")
    yield sr.zpk([-1], [-2, "-1+j", "-1-j"], 3)
    yield sr.feedback("1/(s+1)", 2, sign=1)
    yield sr.tf("K/(tau s + 1)").subs(K=2, tau="1/2").step()


def signals() -> Iterator[object]:
    for text in SIGNALS:
        f = sr.signal(text)
        yield f
        yield f.transform
        yield f.diff()
        yield f.convolve(sr.signal("e^(-t)"))
        yield 2 * f - sr.signal("t")
        yield f.impulsive
        yield sr.inverse_laplace(f.transform) == f
    yield sr.singularity(2), sr.singularity(-1)
    yield sr.signal("1 - 2u(t-1)").periodic(2, 5)
    yield sr.inverse_laplace("1/(s + e^(-s))", until=4)
    yield sr.signal("e^(-t)").as_expr(sympy.Symbol("x"), causal=False)
    yield len(sr.inverse_laplace("1/((s+a)(s+b))").cases())
    yield sr.inverse_laplace("1/(s^2 + 2 zeta s + 1)", assume="zeta > 1").subs(zeta=2)
    yield sr.final_value("1/(s(s+2))"), sr.inner("e^(-t)", "t e^(-2t)"), sr.norm("e^(-t)")
    yield sr.initial_value_expansion("(s^2+1)/(s+2)", terms=4).values


def equations() -> Iterator[object]:
    for text in EQUATIONS:
        found: dict[str, sr.Signal] = dict(sr.solve(text))
        yield found
        yield sr.solve(text)["y"].zero_input
        yield sr.solve(text)["y"].zero_state
        yield sr.solve(text)["y"].diff(2)
        yield sr.jumps(text)["y"].before, sr.jumps(text)["y"].after
    changed = sr.solve("x' = 1, y' = x")
    changed["z"] = changed.pop("x")
    yield changed
    yield sr.solve("y'(t) = -y(t-1) + 1", until=3)


def state_space() -> Iterator[object]:
    for a in ([[0, 1], [-2, -3]], [[0, 1], [-1, 0]], [[-1, 1], [0, -1]]):
        model = sr.ss(a, [[0], [1]], [[1, 0]], [[0]])
        yield model.A, model.B, model.C, model.D, model.E
        yield model.transition()
        yield model.response("step", [1, 0]).states
        yield model.response("e^(-t)").outputs[0].diff()


def verdicts() -> Iterator[object]:
    for answer in ANSWERS:
        verdict = sr.check(sr.solve("y' + y = 1, y(0) = 0")["y"], answer)
        yield verdict.verdict, bool(verdict), verdict.satisfies_equation
    yield sr.check(sr.tf("1/(s+1)").step(), "1/s - 1/(s+1)", kind="partial-fractions").verdict
    yield sr.check(sr.tf("1/(s+1)").step(), "1/(s^2+s)", kind="transform").verdict
    yield sr.check(sr.inverse_laplace("1/(3s+1)"), "0.333 e^(-0.333t)").verdict


def design() -> Iterator[object]:
    tracking = sr.track("1/((s+1)(s+2)(s+3))", "4/(s+4)", zeros=2)
    yield tracking.controller, tracking.cost, tracking.system, tracking.A, tracking.D
    yield sr.pid("1/((s+1)(s+2)(s+3))", "4/(s+4)").gains
    yield sr.reduce("1/((s+1)(s+2)(s+10))", [-1, -2], 1).system
    for text in SYSTEMS[:2]:
        metrics = sr.step_info(text, SettlingTimeThreshold=0.05)
        yield metrics["RiseTime"], metrics["SettlingTime"], metrics["Overshoot"]


def exports() -> Iterator[object]:
    for text in [*SYSTEMS[:4], SYSTEMS[5]]:
        step = sr.tf(text).step()
        names: dict[str, object] = {}
        exec(sr.code(step, "python", name="f"), names)
        yield eval("f(2.5)", names)
        yield sr.check(step, sr.latex(step)).verdict
        yield sr.from_json(sr.to_json(step))
        yield "y(t)" in sr.explain(text, "step").markdown()


def names_keep_their_meaning() -> Iterator[object]:
    yield sr.solve("y'' + w^2 y = 0, w = 2Ω, y(0) = 1")
    yield sr.tf("1/(s+a)").impulse().subs(a="2Ω")
    yield sr.signal("t") * "x^2"
    yield sr.solve("y' + y = 0, y(0) = x^2")
    yield sr.tf("z^2", "s^2 + z^2").step()
    yield sr.signal("e^(-t) u(t) * u(t)")


def large_problems() -> Iterator[object]:
    yield sr.feedback("e^(-s/10)/(s+1)").step(until=20)(15.0)
    yield sr.tf("1/(s+1)^13").response(sr.signal("1-2u(t-1)").periodic(2, 900))(10.0)
    yield "t^300" in str(sr.explain("1/(s+1)^301"))
    yield "t^50" in str(sr.explain("1/(s^2+1)^51"))
    yield sr.solve(["x1' = 1 - x1", *(f"x{i + 1}' = x{i} - x{i + 1}" for i in range(1, 140))])["x140"](140.0)
    yield float(sr.track("1/(s+1)^60", "2/(s+2)", zeros=55).cost)
    yield sr.ss((np.eye(50, k=-1, dtype=int) - np.eye(50, dtype=int)).tolist()).transition()[49, 45]
    yield sr.inverse_laplace("s^599/(s^600+2)")(1.0)
    yield sr.tf("1/(s+1)^201").modal_form().B


def to_store() -> Iterator[object]:
    """Results whose JSON, as the release wrote it, must open."""
    yield from (sr.tf(text) for text in SYSTEMS)
    yield from (sr.tf(text).step() for text in SYSTEMS)
    yield from (sr.signal(text) for text in SIGNALS)
    yield from (sr.solve(text) for text in EQUATIONS)
    yield sr.inverse_laplace("1/(s + e^(-s))", until=4)
    yield sr.inverse_laplace("1/(s + a)", assume="a > 0")
    yield sr.check(sr.tf("1/(s+1)").step(), "1 + e^(-t)")


COMMANDS = [
    ["step", "-1/(s+1)", "--at", "1"],
    ["response", "1/(s+a)", "--input", "sin t", "--set", "a=2"],
    ["inverse", "1/(s(s+2))"],
    ["solve", "x' = y, y' = -x, x(0) = 1"],
    ["check", "1/(s(s+1))", "1 + e^(-t)"],
    ["impulse", "1/(s+"],
]
