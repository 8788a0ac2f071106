"""The kernel of row reduction, against FLINT's own."""

import random

import pytest
from flint import fmpq, fmpq_mat

from symresp.algebra.echelon import Echelon, determinant


def sparse(seed, height, width):
    chance = random.Random(seed)
    return [[fmpq(chance.choice([0, 0, 0, 1, -1, 2, 3])) for _ in range(width)] for _ in range(height)]


@pytest.mark.parametrize(("height", "width"), [(3, 3), (5, 3), (3, 6)])
def test_reduced_form_and_null_space(height, width):
    for seed in range(40):
        rows = sparse(seed, height, width)
        echelon, (expected, rank) = Echelon(width, rows), fmpq_mat(rows).rref()
        assert list(echelon.reduced().values()) == expected.tolist()[:rank]
        assert len(echelon.null_space()) == width - rank
        for vector in echelon.null_space():
            assert any(vector) and not any((fmpq_mat(rows) * fmpq_mat(width, 1, vector)).entries())


def test_determinant_keeps_its_sign():
    for seed in range(100):
        rows = sparse(seed, 4, 4)
        assert determinant(rows) == fmpq_mat(rows).det()


def test_a_dependent_row_gives_back_its_contradiction():
    echelon = Echelon(2)
    assert echelon.add([fmpq(1), fmpq(2), fmpq(3)]) is None
    assert echelon.add([fmpq(2), fmpq(4), fmpq(7)]) == [1]
    assert echelon.solution() == [3, 0]
