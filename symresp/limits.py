"""How large an input may be. Each limit is checked before the work that it guards.

A limit is for work of about a minute or a gigabyte. None may refuse what a release finished within ten seconds.
"""

from dataclasses import dataclass
from numbers import Integral

from symresp.errors import InvalidError, LimitError, WrongTypeError


@dataclass(frozen=True)
class Limit:
    """An upper bound on one quantity."""

    quantity: str
    most: int

    def check(self, amount: float) -> None:
        if amount > self.most:
            raise LimitError(f"{self.quantity} exceeds the limit of {self.most:,}; use a smaller problem")

    def count(self, value: object, name: str, least: int = 0) -> int:
        """Validate an integer argument that this limit bounds."""
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise WrongTypeError(f"{name} must be an integer, not {value!r}")
        self.check(abs(int(value)))
        if int(value) < least:
            raise InvalidError(f"{name} must be at least {least}, not {value}")
        return int(value)


# Text and numbers
TEXT_LENGTH = Limit("the length of the text, in characters,", 2_000_000)
TEXT_SYMBOLS = Limit("the length of the text without its digits and spaces", 40_000)
MACRO_TOKENS = Limit("the number of tokens that one use of a macro writes", 50_000)
EXPANSION = Limit("the number of tokens that all macros write", 5_000_000)
EXERCISE_LENGTH = Limit("the length of an exercise with words, in characters,", 20_000)
PARTS = Limit("the number of parts or questions in an exercise", 100)
DOCUMENT_LENGTH = Limit("the length of the documents of one run, in characters,", 100_000_000)
LINES = Limit("the number of lines of working", 5_000)
NESTING = Limit("the nesting of brackets, powers and functions", 60)
NUMBER_DIGITS = Limit("the size of a number, in digits,", 100_000)
DIGITS = Limit("the number of digits", 10_000)
WORKING_BITS = Limit("the precision needed, in bits,", 1 << 19)
PARAMETERS = Limit("the number of parameters and irrational constants in one coefficient", 100)
TERMS = Limit("the number of terms in an expanded expression", 200_000)
RADICAL_DEGREE = Limit("the joint degree of the radicals in one coefficient", 64)

# Transforms and their partial fractions
DEGREE = Limit("the degree", 2_500)
SYMBOLIC_DEGREE = Limit("the degree of a polynomial with symbols or irrational numbers", 200)
DELAY_TERMS = Limit("the number of delay terms", 1_000)
COEFFICIENTS = Limit("the number of partial fractions, over all delays,", 600_000)
CASES = Limit("the number of cases", 300)
CASE_DEGREE = Limit("in cases(), the degree of an irreducible factor with symbols", 7)

# Roots without a closed form
DECIMAL_SIZE = Limit("the number of roots times the digits needed of them", 10_000_000)
CROWDED_ROOTS = Limit("the cube of a factor's degree times the digits that cancel where its roots crowd", 2_000_000_000)
LISTED_ROOTS = Limit("the degree of an irreducible factor in poles(), zeros(), kappa() and mu()", 64)

# Equations and matrices
STATES = Limit("the number of states or equations", 200)
ELIMINATION_STEPS = Limit("the estimated number of steps to invert a matrix", 60_000_000)
TABLE_BITS = Limit("the size of exp(At), of Aⁿ or of the modes of a general solution, in bits,", 30_000_000)
CONDITIONS = Limit("the number of conditions away from 0", 150)
CONSTANTS = Limit("the number of constants to fit or to leave free", 600)
WORKED_ENTRIES = Limit("the number of nonzero entries of a matrix in a worked solution", 150)

# Circuits
ELEMENTS = Limit("the number of elements, with subcircuits written out,", 1_000)
SUBCIRCUIT_NESTING = Limit("the nesting of subcircuits", 20)
SWITCHINGS = Limit("the number of times at which switches move", 100)

# Discrete time
SEQUENCE_POWER = Limit("the highest power of n in a sequence", 1_200)
TERM_DIGITS = Limit("the size of one exact term of a sequence, in digits,", 2_000_000)
SLICE_DIGITS = Limit("the size of a slice of a sequence, in digits and with at least 500 to a term,", 200_000_000)
SAMPLED_ORDER = Limit("the order of a system for c2d, except by Tustin's rule,", 100)

# Analysis and design
METRIC_ORDER = Limit("the order of a system for step metrics", 250)
UNWOUND_DEGREE = Limit("the degree of an irreducible factor whose phase passes ±180°", 120)
ROUTH_DEGREE = Limit("the degree of Routh's table", 1_000)
SYMBOLIC_ROUTH_DEGREE = Limit("the degree of Routh's table with symbols", 60)
CROSSOVERS = Limit("the number of phase crossovers of a loop with a delay", 5_000)
SEARCH_STEPS = Limit("the number of intervals searched for a step metric or a time", 100_000)
FOUND_VALUES = Limit("the number of values to find", 1_000)
INNER_SIZE = Limit("in a norm or an inner product, the two orders times the digits of a coefficient", 30_000_000)


def check_bits(bits: int) -> None:
    """Refuse a number of this many bits if it has too many digits."""
    NUMBER_DIGITS.check(bits * 3 // 10)
