import copy
import pickle

import pytest

import symresp as sr


@pytest.mark.parametrize("derive", [sr.solve, sr.jumps])
def test_results_by_name_are_a_dictionary_that_can_be_changed_and_hashed(derive):
    found = derive("x' = y, y' = δ(t)")
    assert isinstance(found, dict) and found == {"x": found["x"], "y": found["y"]}
    assert {found, derive("y' = δ(t), x' = y"), pickle.loads(pickle.dumps(found)), copy.copy(found)} == {found}
    x = found.pop("x")
    found["z"] = x
    assert list(found) == ["y", "z"] and hash(found) == hash(copy.copy(found))
    assert pickle.loads(pickle.dumps(found)) == {"y": found["y"], "z": x}
    assert "y" in str(found) and "y" in sr.latex(found)
