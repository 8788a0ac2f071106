"""The JSON of signals and systems, which holds all that is needed to build them again."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symresp.algebra.rational import RationalFunction
from symresp.equations.solutions import ExactGeneral, OpenResponse, OpenUnknown, result_of
from symresp.errors import InvalidError
from symresp.export.exact_data import ExactReader, context_data, expect, scalar_text, texts, transform_text
from symresp.export.solution_sets import read_solution_set, solution_set_data
from symresp.export.stored_kind import Data, stored_kind
from symresp.model.cycles import period_of
from symresp.model.origin import Origin, ResponseSplit
from symresp.model.time_base import TimeBase
from symresp.model.wrapper import model_of
from symresp.printing.results.signals import formula_of
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import rational_tree
from symresp.printing.writers.text import to_explicit
from symresp.reading.causality import exact_signal, exact_system
from symresp.signals.endless import finite_pieces
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal, wrapped
from symresp.systems.transfer import TransferFunction


def _write_member(model: ExactGeneral | OpenUnknown) -> Data:
    """One unknown of a set of solutions."""
    return {
        "unknown": model.unknown,
        "constants": list(model.solutions.family.constants),
        "solutions": solution_set_data(model.solutions),
    }


def _read_member(data: Mapping[str, object]) -> object:
    return result_of(read_solution_set(expect(data["solutions"], dict)), expect(data["unknown"], str))


def _write_origin(origin: Origin) -> Data:
    return {
        "operator": list(map(scalar_text, origin.coefficients)),
        "before": list(map(scalar_text, origin.before)),
        "unknown": origin.name,
        "left_out": sorted(origin.left_out),
        "fitted": origin.is_fitted,
    }


def _read_origin(data: Mapping[str, object], reader: ExactReader) -> Origin:
    return Origin(
        coefficients=tuple(map(reader.scalar, texts(data["operator"]))),
        before=tuple(map(reader.scalar, texts(data["before"]))),
        name=expect(data["unknown"], str),
        left_out=frozenset(expect(order, int) for order in expect(data["left_out"], list)),
        is_fitted=expect(data["fitted"], bool),
    )


def _write_parts(split: ResponseSplit, base: TimeBase) -> Data:
    return {
        "zero_input": transform_text(split.free, base),
        "zero_state": transform_text(split.driven, base),
        "equation": None if split.origin is None else _write_origin(split.origin),
    }


def _read_parts(data: Mapping[str, object], reader: ExactReader) -> ResponseSplit:
    origin = None if data["equation"] is None else _read_origin(expect(data["equation"], dict), reader)
    return ResponseSplit(reader.transform(data["zero_input"]), reader.transform(data["zero_state"]), origin)


def _write_signal(signal: Signal | Sequence, style: Style) -> Data:
    y = model_of(signal)
    data: Data = {"transform": transform_text(y.transform, y.base, "tidy"), **context_data(y.context)}
    if isinstance(y, ExactGeneral):
        data |= _write_member(y)
    elif y.split is not None:
        data["parts"] = _write_parts(y.split, y.base)
    data["until"] = None if y.until is None else scalar_text(y.until)
    if y.unit:
        data["unit"] = y.unit
    if y.is_endless:  # the impulses then recur in each period
        data["period"] = scalar_text(period_of(y.transform))
    if not y.base.is_discrete:
        data["impulses"] = [
            [scalar_text(delay), order, scalar_text(weight)]
            for delay, function in (y.transform.top if y.is_endless else y.known)
            for order, weight in function.at_infinity(0).items()
        ]
    poles_of_inputs = [RationalFunction(1, (), function.bottom) for function in y.forcing]
    data["forcing"] = [to_explicit(rational_tree(function, y.base, Numerals())) for function in poles_of_inputs]
    data["rounded"] = any(formula_of(piece, style).rounded for piece in finite_pieces(y))
    return data


def _read_signal(data: Mapping[str, object]) -> object:
    if "solutions" in data:
        return _read_member(data)
    reader = ExactReader(data)
    transform = reader.transform(data["transform"])
    forcing = tuple(reader.transform(text).top.undelayed for text in texts(data.get("forcing", [])))
    until = None if data.get("until") is None else reader.scalar(data["until"])
    split = None
    if "parts" in data:
        split = _read_parts(expect(data["parts"], dict), reader)
        if (split.total - transform).top:
            raise InvalidError("the JSON result is damaged: its parts do not add up to its transform")
    unit = expect(data.get("unit", ""), str)
    if unit not in ("", "V", "A"):
        raise InvalidError("the JSON result is damaged: its unit is neither V nor A")
    return wrapped(replace(exact_signal(transform, reader.context, until, forcing), split=split, unit=unit))


def _write_open_response(response: OpenResponse, style: Style) -> Data:
    return _write_member(model_of(response))


def _write_system(system: TransferFunction, style: Style) -> Data:
    model = model_of(system)
    return {"transform": transform_text(model.transform, model.base), **context_data(model.context)}


def _read_system(data: Mapping[str, object]) -> TransferFunction:
    reader = ExactReader(data)
    transform = reader.transform(data["transform"])
    return TransferFunction(exact_system(transform, reader.context))


KINDS = (
    stored_kind("signal", Signal, _write_signal, _read_signal),
    stored_kind("sequence", Sequence, _write_signal, _read_signal),
    stored_kind("open-response", OpenResponse, _write_open_response, _read_member),
    stored_kind("transfer-function", TransferFunction, _write_system, _read_system),
)
