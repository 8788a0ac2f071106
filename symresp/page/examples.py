"""The examples on the empty page, by heading. Each is a title and the text of its boxes. They cover every topic."""

EXAMPLES: dict[str, dict[str, dict[str, str]]] = {
    "Exercises": {
        "An exercise in words": {"problem": "Find the inverse Laplace transform of (s+3)/(s^2+2s+5)."},
        "An answer with a slip": {"problem": "1/((s+1)(s+2))", "answer": "e^(-t) + e^(-2t)"},
        "Working, line by line": {
            "problem": "y' + 2y = 4, y(0) = 1",
            "answer": "sY - 1 + 2Y = 4/s\nY = (s + 4)/(s(s + 2))\n= 2/s + 1/(s + 2)\nSo y = 2 + e^(-2t)",
        },
        "Try it yourself": {"problem": "y' + 2y = 4, y(0) = 1", "hide": "yes"},
    },
    "Equations": {
        "An initial-value problem": {"problem": "y'' + 3y' + 2y = sin t, y(0) = 1, y'(0) = 0"},
        "A general solution": {"problem": "y'' + 4y = e^t", "general": "yes"},
        "A difference equation": {"problem": "y[n] - y[n-1]/2 = 1, y[-1] = 3"},
        "Jumps at an impulse": {"problem": "y'' + 2y' + y = δ(t), y(0) = 1", "kind": "jumps"},
    },
    "Transforms": {
        "A Laplace transform": {"problem": "t sin 2t"},
        "A delay, in LaTeX": {"problem": r"\frac{1 - e^{-2s}}{s(s+1)}"},
        "A parameter, and its cases": {"problem": "1/(s(s+a))"},
        "An inverse z-transform": {"problem": "z/(z^2 - z - 1)"},
        "Partial fractions": {"problem": "(s+3)/(s(s+1)^2)", "kind": "partfrac"},
    },
    "Circuits": {
        "An RC circuit": {"problem": "V1 in 0 {5 u(t)}\nR1 in out 1k\nC1 out 0 1u", "quantity": "v(out)"},
    },
    "Systems": {
        "A step response": {"problem": "(s+3)/(s^2+2s+5)", "input": "step"},
        "Overshoot and rise time": {"problem": "4/(s^2+2s+4)", "kind": "metrics"},
        "Damping of the poles": {"problem": "4/(s^2+2s+4)", "kind": "damp"},
        "A Bode plot": {"problem": "10/(s^2+s+10)", "kind": "frequency"},
        "Bode's asymptotes": {"problem": "100(s+1)/(s(s+10))", "kind": "bode"},
        "Bandwidth": {"problem": "1/(s+1)^2", "kind": "bandwidth"},
        "Sampling with a hold": {"problem": "1/(s+1)", "kind": "sample", "dt": "0.1"},
    },
    "Feedback": {
        "A block diagram": {"problem": "E = R - Y, Y = 4E/(s(s+2))", "kind": "diagram"},
        "Routh's table": {"problem": "s^3 + 3s^2 + 2s + K", "kind": "stability"},
        "Gain and phase margins": {"problem": "2/(s(s+1)(s+2))", "kind": "margin"},
        "A root locus": {"problem": "1/(s(s+1)(s+2))", "kind": "rlocus"},
        "A Nyquist plot": {"problem": "2/(s-1)", "kind": "nyquist"},
        "Steady-state errors": {"problem": "10/(s(s+2))", "kind": "errors"},
        "Optimal zeros": {"problem": "1/((s+1)(s+2))", "kind": "track", "reference": "1/(s+3)", "zeros": "1"},
    },
    "State space": {
        "A free response": {"problem": "[0 1; -2 -3]", "initial": "1, 0"},
        "Controllability": {"problem": "[0 1; -2 -3]", "kind": "kalman", "B": "[0; 1]", "C": "[1 1]"},
        "Pole placement": {"problem": "[0 1; 0 0]", "kind": "place", "B": "[0; 1]", "poles": "-1+j, -1-j"},
        "A canonical form": {"problem": "(s+3)/(s^2+2s+5)", "kind": "canonical"},
    },
}
