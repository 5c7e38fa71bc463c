"""Kinks of reals, the recourse, robust constraints, moments and Wasserstein balls, from arrays."""

import json
import pickle
import runpy

import numpy as np
import pytest

import motzkin
from checkout import EXAMPLES
from motzkin import InputError


def value_at(point, function):
    """The function of real variables that are held at a point."""
    game = motzkin.Game()
    game.payoff = function(game.minimizer.real("x", point.shape, lower=point, upper=point))
    return game.solve().value


def test_reductions_and_norms_agree_with_numpy():
    point = np.array([[1.5, -2, 0.25], [-4, 3, 0.5]])
    weights = np.array([1, 10, 100])
    for function in (np.max, np.min, lambda x: x.max(axis=0) @ weights, lambda x: abs(x).min(axis=1) @ weights[:2]):
        assert value_at(point, function) == pytest.approx(function(point))
    assert value_at(point, lambda x: x[:1, 0].max()) == 1.5
    for order in (1, 2, np.inf):
        expected = np.linalg.norm(point, order, axis=0) @ weights + np.linalg.norm(point.ravel(), order)
        found = value_at(point, lambda x, p=order: motzkin.norm(x, p, axis=0) @ weights + motzkin.norm(x, p))
        assert found == pytest.approx(expected)
    with pytest.raises(InputError, match="1, 2 or inf"):
        motzkin.norm(point, 3)


def test_a_recursion_of_kinks_stays_short_or_says_what_to_do():
    game = motzkin.Game()
    step = game.maximizer.real("u", 50, lower=-1, upper=1)
    delay = 0
    for i in range(50):
        delay = motzkin.maximum(0, delay + step[i] - 0.5)
        game.payoff += delay
    assert len(game.to_json()) < 40_000
    with pytest.raises(InputError, match="a variable of the recourse"):
        for i in range(50):
            delay = delay - motzkin.minimum(delay, step[i])


@pytest.mark.parametrize("name", ["appointments", "location", "wasserstein", "knapsack"])
def test_an_example_is_its_file(name):
    built = runpy.run_path(str(EXAMPLES / f"{name}.py"))
    read = motzkin.load(EXAMPLES / f"{name}.json")
    assert built["result"].value == pytest.approx(read.solve().value, rel=2e-6, abs=2e-6)
    assert motzkin.verify(pickle.loads(pickle.dumps(built["game"])), built["result"])


def test_a_worst_case_has_its_samples_responses_and_price():
    samples = np.array([1.0, 2.5, 4.0])
    game = motzkin.Game()
    demand = game.maximizer.real("demand", upper=10)
    game.maximizer.wasserstein(samples, radius=0.5)
    short = game.recourse.real("short", 2)
    game.recourse.require(short >= demand - [2, 0])
    game.recourse.minimize(short @ [3, 1])
    result = game.solve()
    worst = result.maximizer
    assert result.value == pytest.approx(np.mean(3 * np.maximum(samples - 2, 0) + samples) + 4 * 0.5)
    assert np.bincount(worst.samples, worst.weights) == pytest.approx(np.full(3, 1 / 3))
    assert worst.weights @ np.abs(worst[demand] - samples[worst.samples]) <= 0.5 + 1e-12
    assert worst[short] == pytest.approx(np.maximum(worst[demand][:, None] - [2, 0], 0))
    assert result[short] @ [3, 1] == pytest.approx(result.value, rel=1e-5)
    assert dict(worst.prices)["radius"] == pytest.approx(4, rel=1e-4)
    assert {"maximizer: responses", "maximizer: prices"} <= {axes.get_title() for axes in result.plot().axes}


def test_a_covariance_is_made_symmetric_only_against_rounding():
    game = motzkin.Game()
    game.payoff = game.maximizer.real("u", 2, lower=None).max()
    for dtype in (np.float64, np.float32):
        rounded = np.array([[2, 0.3], [0.3, 1]], dtype)
        rounded[0, 1] = np.nextafter(rounded[0, 1], dtype(1))
        game.maximizer.moments([0, 0], covariance_at_most=rounded, mean_within=0.1)
        written = json.loads(game.to_json())["maximizer"]["moments"]
        assert written == {"mean": [0, 0], "covariance_at_most": [[2, "3/10"], ["3/10", 1]], "mean_within": "1/10"}
    game.maximizer.moments([0, 0], np.array([[2, 0.3], [0.3001, 1]]))
    with pytest.raises(InputError, match=r"maximizer\.moments\.covariance: it is not symmetric"):
        game.solve()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda player: player.moments([0, 0]), "exactly one of"),
        (lambda player: player.moments([0, 0], [1, 1]), r"moments\.covariance: expected a square matrix"),
        (lambda player: player.moments([0, np.nan], np.eye(2)), r"moments\.mean: entry \[1\]"),
        (lambda player: player.wasserstein([[0, 0], [1]], 1), r"wasserstein\.samples: the rows"),
        (lambda player: player.wasserstein(np.eye(2), [1, 2]), r"wasserstein\.radius: expected a number"),
        (lambda player: player.wasserstein(np.eye(2), 1, norm="fro"), r"wasserstein\.norm"),
    ],
)
def test_bad_arrays_get_their_place(call, message):
    with pytest.raises(InputError, match=message):
        call(motzkin.Game().maximizer)
