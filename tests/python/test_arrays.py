"""A matrix game stays an array until it is looked into, and is the same game either way."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest

import motzkin


def as_text(payoffs):
    return [[str(entry) for entry in row] for row in payoffs]


@pytest.mark.parametrize("dtype", [np.int8, np.uint64, np.float16, np.float32, np.float64, ">f8"])
def test_an_array_is_the_game_of_its_shortest_decimals(dtype):
    payoffs = np.random.default_rng(1).uniform(0, 99, (7, 12)).astype(dtype).T[::2]
    assert motzkin.Game.from_matrix(payoffs).to_json() == motzkin.Game.from_matrix(as_text(payoffs)).to_json()


@pytest.mark.parametrize("large", [2**63, 2**62 + 1, 0.1])
def test_a_list_is_not_rounded_to_one_type(large):
    for one in (1, 1.0):
        assert motzkin.solve_matrix_game([[large], [-one]]).exact == Fraction(str(large))


def test_an_entry_that_is_no_number_is_named():
    with pytest.raises(motzkin.InputError, match=r"entry \[1, 0\].*'nan' is not a number"):
        motzkin.Game.from_matrix(np.array([[1, 2], [np.nan, 3]]))


def test_solving_and_verifying_leave_the_array_as_it_is():
    payoffs = np.random.default_rng(2).integers(0, 10, (60, 50))
    game = motzkin.Game.from_matrix(payoffs)
    result = game.solve()
    assert motzkin.verify(game, result)
    assert game._held is not None
    assert (result.maximizer.mean @ payoffs).min() == pytest.approx(float(result.exact), abs=1e-12)
    assert sum(result.minimizer.exact_weights) == 1


def test_a_copy_or_a_change_has_a_tree_of_its_own():
    game = motzkin.Game.from_matrix(np.array([[3, -1], [-2, 1]]))
    for other in (pickle.loads(pickle.dumps(game)), copy.copy(game)):
        other.payoff = 7 * other.payoff
        assert other.solve().exact == 1
    assert game.solve().exact == Fraction(1, 7)
    fresh = motzkin.Game.from_matrix(np.array([[3, -1], [-2, 1]]))
    fresh.maximizer.require("row1 == 1")
    assert fresh.solve().exact == -1
