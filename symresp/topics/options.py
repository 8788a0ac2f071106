"""The options that several topics share. This module loads no mathematics."""

from symresp.topics.entry import Option, Takes

ASSUME = Option("assume", 'what is known of parameters, as in "0 < zeta < 1"', Takes.REPEATED, "TEXT")
INPUT = Option("input", "the input: a function of t, or impulse, step or ramp", metavar="U")
INITIAL = Option("initial", 'the values at 0-, as in "1, 0"', Takes.FORMULAS, "VALUES")
UNTIL = Option("until", "the end of the time range, for a delay in a loop and for a plot", metavar="T")
DT = Option("dt", "the sample time, for a system in discrete time", metavar="T")
FEEDBACK = Option("feedback", "close a negative feedback loop first; 1 for unity feedback", metavar="H")

COMMON_ROUTES = ("auto", "transform", "classical", "kappa")  # of a worked solution; every topic takes these
ROUTES = (*COMMON_ROUTES, "eigenvectors", "variation", "convolution")
