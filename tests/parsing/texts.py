"""Random texts of every sort that is read. The same seed gives the same mathematics in any notation."""

import random
from dataclasses import dataclass

import symresp as sr

NOTATIONS = ("program", "text", "latex", "unicode")
_RAISED = str.maketrans("0123456789-tn", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵗⁿ")


@dataclass
class Writer:
    """Numbers come from one stream and the layout from another, so that only the layout differs between notations."""

    seed: int
    notation: str = "program"
    names: tuple = ("y", "x")
    layout_seed: int = 0

    def __post_init__(self):
        self.numbers, self.layout = random.Random(self.seed), random.Random(self.layout_seed)
        self.unused = self.numbers.sample(range(2, 30), 28)

    def pick(self, program, text=None, latex=None, unicode=None):
        """One of the spellings that the notation has. Without its own, it has those of plain text."""
        own = {"program": program, "text": text, "latex": latex, "unicode": unicode}[self.notation] or text or program
        return own if isinstance(own, str) else self.layout.choice(own)

    def number(self):
        return str(self.unused.pop())

    def coefficient(self):
        a, b, sort = self.number(), self.number(), self.numbers.random()
        if sort < 0.6:
            return a
        return (
            f"{a}.{b}"
            if sort < 0.8
            else self.pick(f"({a}/{b})", latex=[rf"\frac{{{a}}}{{{b}}}", rf"{{{a} \over {b}}}"])
        )

    def product(self, *factors):
        return self.pick("*", [" ", " ", "*", " * "], [" ", r"\,", r" \cdot "], [" ", "·"]).join(factors)

    def sum(self, *terms):
        text = terms[0]
        for term in terms[1:]:
            sign = self.numbers.choice("+-")
            spaced = [f" {sign} ", sign]
            text += self.pick(f" {sign} ", spaced, [*spaced, f"\n  {sign} "], f" {sign} ".replace("-", "−")) + term
        return text

    def bracket(self, inside):
        return self.pick(f"({inside})", latex=[f"({inside})", rf"\left({inside}\right)", rf"\bigl( {inside} \bigr)"])

    def power(self, base, exponent):
        text = f"{base}^({exponent})" if len(exponent) > 1 else f"{base}^{exponent}"
        return self.pick(f"{base}**({exponent})", text, f"{base}^{{{exponent}}}", base + exponent.translate(_RAISED))

    def quotient(self, top, bottom):
        return self.pick(f"({top})/({bottom})", latex=[rf"\frac{{{top}}}{{{bottom}}}", rf"\dfrac{{{top}}}{{{bottom}}}"])

    def clauses(self, *clauses):
        latex = [r", \quad ", r" \qquad ", r" \\ ", "$ and $", "$, $", r" \text{ with } "]
        link = self.pick(", ", [", ", "; ", "\n", " and ", "    "], latex)
        return f"${link.join(clauses)}$" if "$" in link else link.join(clauses)

    def at_most(self):
        return self.pick("<=", latex=[r"\le ", r"\leq "], unicode="≤")

    def mode(self):
        a, b, c = self.number(), self.number(), self.number()
        decay = self.pick(f"exp(-{a}*t)", [f"e^(-{a}t)", f"exp(-{a} t)"], f"e^{{-{a}t}}", self.power("e", f"-{a}t"))
        wave = self.pick(f"sin({b}*t)", [f"sin({b}t)", f"sin {b}t"], [rf"\sin {b}t", rf"\sin({b}t)"])
        step = self.pick(f"Heaviside(t - {c})", [f"u(t - {c})", f"H(t-{c})"], [f"u(t-{c})", f"u_{{{c}}}(t)"])
        factors = self.numbers.choice([[decay], [decay, wave], [self.power("t", "2")], ["t", decay], [step], [wave]])
        return self.product(self.coefficient(), *factors)

    def derivative(self, name, order):
        primes, d = name + "'" * order, "d" if order == 1 else f"d^{order}"
        below = "dt" if order == 1 else f"dt^{order}"
        latex = [primes, rf"\frac{{{d} {name}}}{{{below}}}", rf"\{'d' * order}ot{{{name}}}", f"{primes}(t)"]
        return self.pick(f"diff({name}(t), t, {order})", [primes, f"{d} {name}/{below}"], latex, name + "′" * order)

    def signal(self):
        return self.sum(self.mode(), self.mode())

    def pieces(self):
        edge, first, second = self.number(), self.mode(), self.numbers.choice(["t", self.number()])
        early, late = f"t < {edge}", f"{edge} {self.at_most()} t"
        text = [f"{first} for {early}{link}{second} for {late}" for link in (", ", "\n", "; ")]
        text += [f"{first}, {early}\n{second}, {late}", f"{first} if {early}, {second} otherwise"]
        latex = rf"\begin{{cases}} {first} & {early} \\ {second} & {late} \end{{cases}}"
        return self.pick(f"Piecewise(({first}, {early}), ({second}, True))", text, latex)

    def sequence(self):
        geometric = self.power(self.bracket(f"1/{self.number()}"), "n")
        return self.sum(self.product(self.coefficient(), geometric), self.product(self.number(), self.power("n", "2")))

    def transform(self, letter="s"):
        bottom = self.sum(self.power(letter, "2"), self.product(self.number(), letter), self.coefficient())
        return self.quotient(self.sum(self.product(self.number(), letter), self.number()), bottom)

    def z_transform(self):
        return self.transform("z")

    def equation(self):
        y = self.names[0]
        left = self.sum(self.derivative(y, 2), self.product(self.number(), y))
        conditions = f"{y}(0) = {self.number()}", f"{y}'(0) = {self.coefficient()}"
        return self.clauses(f"{left} = {self.mode()}", *conditions)

    def switched(self):
        y = self.names[0]
        return f"{self.sum(self.derivative(y, 1), self.product(self.number(), y))} = {self.pieces()}"

    def boundary(self):
        y, end = self.names[0], self.number()
        equation = f"{self.derivative(y, 2)} = {self.product(self.number(), 't')}"
        clauses = [equation, f"{y}(0) = {self.number()}", f"{y}({end}) = {self.number()}"]
        if self.notation != "program" and self.layout.random() < 0.5:
            clauses.insert(self.layout.randrange(1, 4), "0 < t < " + end)
        return self.clauses(*clauses)

    def system(self):
        y, x = self.names
        first = f"{self.derivative(y, 1)} = {self.sum(self.product(self.number(), y), self.product(self.number(), x))}"
        second = f"{self.derivative(x, 1)} = {self.product(self.number(), x)}"
        return self.clauses(first, second, f"{y}(0) = {self.number()}", f"{x}(0) = {self.number()}")

    def recurrence(self):
        y = self.names[0]
        form = self.pick("{}({})", ["{}[{}]", "{}({})"], "{}[{}]" if "_" in y else ["{}[{}]", "{}_{{{}}}"])
        right = self.sum(self.product(self.coefficient(), form.format(y, "n-1")), self.number())
        return self.clauses(f"{form.format(y, 'n')} = {right}", f"{form.format(y, 0)} = {self.number()}")

    def matrix(self):
        a, b, c = self.number(), self.number(), self.number()
        latex = rf"\begin{{bmatrix}} {a} & -{b} \\ 0 & {c} \end{{bmatrix}}"
        return self.pick(f"Matrix([[{a}, -{b}], [0, {c}]])", [f"[{a} -{b}; 0 {c}]", f"[[{a},-{b}],[0,{c}]]"], latex)

    def value(self):
        return self.sum(self.coefficient(), self.product(self.number(), self.pick("pi", latex=r"\pi", unicode="π")))


def _solutions(text):
    return list(sr.solve(text).values())


READERS = {
    "signal": sr.signal,
    "pieces": sr.signal,
    "sequence": sr.sequence,
    "transform": sr.tf,
    "z_transform": sr.inverse_z,
    "matrix": lambda text: sr.ss(text).A,
    "value": lambda text: sr.signal("K").subs(K=text),
    **dict.fromkeys(("equation", "switched", "boundary", "system", "recurrence"), _solutions),
}
