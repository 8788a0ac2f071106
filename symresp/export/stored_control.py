"""The analyses of control in JSON. Each is restored from its system, and its other keys are there to be read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from math import isfinite

from symresp.control.bandwidth import ExactBandwidth
from symresp.control.damping import ExactDamping
from symresp.control.margins import Crossover, ExactMargins
from symresp.control.nyquist import ExactNyquist
from symresp.control.reachability import RankTests
from symresp.control.root_locus import Directions, ExactLocus
from symresp.control.steady_errors import INPUTS, ExactErrors
from symresp.errors import UndecidableError
from symresp.export.exact_data import ExactReader, expect, scalar_text
from symresp.export.stored_analyses import read_system, write_system
from symresp.export.stored_kind import Data
from symresp.model.state import Matrix
from symresp.model.system import ExactSystem
from symresp.printing.writers.text import to_explicit
from symresp.systems.frequency.asymptotes import ExactAsymptotes
from symresp.systems.numbers.values import Exact, Value


def _value(value: Value | None) -> Data | None:
    """The closed form as text and the nearest double, each null if there is none. A complex double is a pair."""
    if value is None:
        return None
    node, number = value.closed_form(), None if value.parameters else complex(value)
    decimal: float | list[float] | None = None
    if number is not None and isfinite(abs(number)):
        decimal = [number.real, number.imag] if number.imag else number.real
    return {"exact": None if node is None else to_explicit(node), "value": decimal}


def _rows(keys: str, rows: Iterable[Iterable[Value | None]]) -> list[Data]:
    return [dict(zip(keys.split(), map(_value, row))) for row in rows]


def _stored(system: ExactSystem, **parts: Callable[[], object]) -> Data:
    """A part that the parameters leave open is null."""
    data = write_system(system)
    for key, find in parts.items():
        try:
            data[key] = find()
        except UndecidableError:
            data[key] = None
    return data


def stored_system(data: Mapping[str, object]) -> ExactSystem:
    """The system of a stored analysis."""
    return read_system(data, ExactReader(data))


def write_margins(model: ExactMargins) -> Data:
    """The keys of the margins."""

    def nearest(crossover: Crossover | None) -> Data | None:
        return None if crossover is None else _rows("omega margin", [crossover])[0]

    return _stored(
        model.system,
        gain_margin=lambda: nearest(model.nearest_gain),
        phase_margin=lambda: nearest(model.nearest_phase),
        gain_margins=lambda: _rows("omega margin", model.gain_margins),
        phase_margins=lambda: _rows("omega margin", model.phase_margins),
        stable=lambda: model.stable,
    )


def write_nyquist(model: ExactNyquist) -> Data:
    """The keys of Nyquist's criterion."""
    return _stored(
        model.system,
        encirclements=lambda: model.encirclements,
        open_unstable=lambda: model.open_poles.right,
        closed_unstable=lambda: model.closed_unstable,
        stable=lambda: model.stable,
    )


def write_locus(model: ExactLocus) -> Data:
    """The keys of a root locus."""

    def directions(found: list[Directions]) -> list[Data]:
        return _rows("point angle", ((point, angle) for point, angles in found for angle in angles))

    return _stored(
        model.system,
        gain_name=lambda: model.gain_name,
        zeta=lambda: None if model.zeta is None else scalar_text(model.zeta),
        centroid=lambda: _value(model.centroid),
        angles=lambda: list(map(_value, model.angles)),
        real_axis=lambda: _rows("low high", model.real_axis),
        breakaways=lambda: _rows("gain point", model.breakaways),
        crossings=lambda: _rows("gain omega", model.crossings),
        departures=lambda: directions(model.departures),
        arrivals=lambda: directions(model.arrivals),
        with_zeta=lambda: _rows("gain point", model.chosen),
    )


def read_locus(data: Mapping[str, object]) -> ExactLocus:
    """Restore a root locus from its keys."""
    reader = ExactReader(data)
    zeta = None if data["zeta"] is None else reader.scalar(data["zeta"])
    return ExactLocus(read_system(data, reader), expect(data["gain_name"], str), zeta)


def write_errors(model: ExactErrors) -> Data:
    """The keys of the error constants. The errors are null unless the loop is proved stable."""
    return _stored(
        model.system,
        type=lambda: model.system_type,
        constants=lambda: {name: _value(model.constant(k)) for k, name in enumerate(("Kp", "Kv", "Ka"))},
        errors=lambda: {name: _value(model.error(k)) for k, name in enumerate(INPUTS)} if model.stable else None,
    )


def write_damping(model: ExactDamping) -> Data:
    """The keys of the damping of each pole."""
    return _stored(model.system, modes=lambda: _rows("pole wn zeta", ((x, *one) for x, one in model.poles)))


def write_bandwidth(model: ExactBandwidth) -> Data:
    """The keys of a bandwidth."""
    return _stored(model.system, power=lambda: scalar_text(model.share), bandwidth=lambda: _value(model.value))


def read_bandwidth(data: Mapping[str, object]) -> ExactBandwidth:
    """Restore a bandwidth from its keys."""
    reader = ExactReader(data)
    return ExactBandwidth(read_system(data, reader), reader.scalar(data["power"]))


def write_asymptotes(model: ExactAsymptotes) -> Data:
    """The keys of Bode's asymptotes."""
    return _stored(
        model.system,
        gain=lambda: _value(Exact(model.start[0])),
        corners=lambda: [_value(omega) for omega, _ in model.corners],
        slopes=lambda: model.slopes,
    )


def matrix_data(matrix: Matrix) -> list[list[str]]:
    """The exact entries, by row."""
    return [list(map(scalar_text, row)) for row in matrix]


def write_rank_tests(tests: RankTests) -> Data:
    """The keys of Kalman's tests."""
    return {pair.name: {"matrix": matrix_data(pair.matrix), "rank": pair.rank} for pair in tests.pairs}
