"""A typed program for what the second release, 041dc65, added. Each value that it yields is compared with its own."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import symresp as sr

SEQUENCES = ["(1/2)^n", "n^2", "cos(pi n/3)", "delta[n-2] + u[n-3]", "n a^n", "2^n - (-1)^n"]
SAMPLED = ["z/(z - 1/2)", "(z+1)/(z^2 - z + 1/2)", "1/(z-1)^2", "z/(z - a)"]
PLANTS = ["1/(s+1)", "4/(s^2+2s+4)", "(s-1)/((s+2)(s+3))", "1/(s(s+1))"]
RECURRENCES = [
    "y[n] = y[n-1] + y[n-2], y[0] = 0, y[1] = 1",
    "y_{n+1} = 2y_n + 1, y_0 = 0",
    "y[n] - y[n-1]/2 = u[n], y[-1] = 2",
    "y[n+2] + y[n] = 2^n, y[0] = 1, y[3] = 0",
    "x[n+1] = y[n], y[n+1] = 2x[n] + y[n], x[0] = 1, y[0] = 0",
]
EQUATIONS = [
    "y'' + 4y = 8, y(0) = 1, y(pi/4) = 0",
    "y' + 2y = 4, y(1) = 5",
    "y'' - y = t, y(-1) = 0, y'(1) = 2",
    "y'''' = 1, y(0) = 0, y'(0) = 0, y''(L) = 0, y'''(L) = 0",
    r"y(t) = t + \int_0^t \sin(t-\tau) y(\tau)\,d\tau",
    "dy/dx + y = x, y(0) = 1",
    "y' + y/(R C) = 1, R = 2Ω, C = 1/4",
    "y' + y = f(t), f(t) = t for t < 1, 1 otherwise",
]
GENERAL = ["y'' + 2y' - 15y = t", "y'' + 4y = sin 2t", "y'' + 2y' + y = e^(-t)", "y[n+1] = 3y[n] + 2"]


def sequences() -> Iterator[object]:
    for text in SEQUENCES:
        x: sr.Sequence = sr.sequence(text)
        yield x
        yield x[7], x[:5]
        yield x.transform
        yield x.delay(2)
        yield x.convolve(sr.sequence("1"))
        yield x * x - x
        yield x.impulsive
        yield sr.ztransform(text).expr, sr.ztransform(text).radius
        yield sr.inverse_z(x.transform) == x
    yield sr.sequence("(1/3)^n + 2")(np.arange(4)), sr.sequence("(1/3)^n + 2").final_value()
    yield sr.sequence("n a^n").subs(a=2).evalf(5)


def discrete_systems() -> Iterator[object]:
    for text in SAMPLED:
        G = sr.tf(text)
        step = G.step()
        assert isinstance(step, sr.Sequence)
        yield G, G.dt
        yield step[:6]
        yield G.impulse()
        yield G.ramp()
        yield G.response("(1/3)^n", [1])
        yield G.poles(), G.zeros()
        yield G(3)
        yield sr.feedback(G)
    yield sr.tf([1], [1, "-1/2"], dt="1/10").dt
    yield sr.zpk([], ["1/2"], 2, dt=1).dcgain()
    yield sr.ss("[0 1; -1/4 1]", dt=1).transition()
    yield sr.ss("[0 1; -1/4 1]", [[0], [1]], dt=1).response("step", [1, 0]).states


def analysis() -> Iterator[object]:
    for text in PLANTS:
        G = sr.tf(text)
        response = G.frequency_response()
        yield response.magnitude, response.phase
        yield response.real, response.imag
        yield G.frequency_response(2).magnitude, G.frequency_response(2).phase
        yield G("j")
        yield bool(G.stability())
        yield [bool(sr.feedback(G * "K").stability().subs(K=gain)) for gain in (-3, 1, 10)]
        for method in ("zoh", "tustin", "matched"):
            yield sr.c2d(G, "1/2", method=method)
    resonant = sr.tf("4/(s^2+s+4)").frequency_response()
    yield resonant.peak, resonant.peak_frequency


def transforms() -> Iterator[object]:
    for text in ["t^2 e^(-t)", "sin(t)^2", "t u(t-1)", "e^(2t) cosh t", "e^(-t) ⋆ sin t"]:
        yield sr.laplace(text).expr, sr.laplace(text).abscissa
    square = sr.signal("1 - 2u(t-1)").periodic(2)
    yield square.transform
    yield sr.tf("1/(s+1)").response(square).evalf(7.5)


def equations() -> Iterator[object]:
    for text in [*RECURRENCES, *EQUATIONS]:
        found = sr.solve(text)
        yield found
        yield hash(found) == hash(sr.solve(text))
        yield sr.check(found, sr.latex(found["y"]) if len(found) == 1 else "x = 0, y = 0").verdict
        yield "y" in sr.explain(text).markdown()
    for text in GENERAL:
        y: Any = sr.solve(text, general=True)["y"]  # the release has no public type for it
        yield y
        yield y.particular, y.homogeneous
    yield sr.solve("y' + y = x", variable="x")


def verdicts() -> Iterator[object]:
    for answer in ["A e^(2t) + B e^(-2t)", "A cosh 2t + B sinh 2t", "A e^(2t)", "A cos 2t + B sin 2t"]:
        yield sr.check(sr.solve("y'' = 4y", general=True), answer).verdict
    for answer in ["2^n - 1", "2^n", "2^(n+1) - 1"]:
        yield sr.check(sr.solve(RECURRENCES[1]), answer).verdict
    yield sr.check(sr.solve("y' + y = t", general=True), "t - 1", kind="particular").verdict
    yield sr.check(sr.laplace("t e^(-t)"), "1/(s+1)^2").verdict
    yield sr.check(sr.feedback("K/(s(s+1)(s+2))").stability(), "0 < K < 6").verdict
    yield sr.check(sr.feedback("K/(s(s+1)(s+2))").stability(), "K < 6").verdict


def to_store() -> Iterator[object]:
    """Results whose JSON, as the release wrote it, must open."""
    yield from (sr.sequence(text) for text in SEQUENCES)
    yield from (sr.tf(text) for text in SAMPLED)
    yield from (sr.solve(text) for text in [*RECURRENCES, *EQUATIONS])
    yield from (sr.solve(text, general=True) for text in GENERAL)
    yield from (sr.tf(text).frequency_response() for text in PLANTS)
    yield from (sr.tf(text).stability() for text in PLANTS)
    yield sr.c2d("1/(s+1)", "T")
    yield sr.laplace("t e^(-t)")
    yield sr.ztransform("n 2^n")


COMMANDS = [
    ["laplace", "t e^(-t)"],
    ["frequency", "1/(s+1)", "--at", "2"],
    ["stability", "1/(s^2+s-2)"],
    ["c2d", "1/(s+1)", "--dt", "1/2", "--method", "tustin"],
    ["solve", "y'' = y", "--general"],
    ["check", "a_n = 2a_{n-1}, a_0 = 1", "2^n"],
]
