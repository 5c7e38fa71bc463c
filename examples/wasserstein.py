"""A portfolio from six observed returns in percent. The true distribution may lie a distance of 0.5 from them."""

import numpy as np

import motzkin

observed = np.array([[2, 6, 14], [1, -3, -9], [3, 4, 11], [-1, 5, 2], [2, -1, 8], [0, 7, -4]])

game = motzkin.Game("portfolio")
share = game.minimizer.real("share", 3)
level = game.minimizer.real("level", lower=-50, upper=50)
game.minimizer.require(share.sum() == 1)
game.minimizer.play = "pure"

gain = game.maximizer.real("gain", 3, lower=-100)
game.maximizer.wasserstein(observed, radius=0.5, norm=1, order=1)

# At the best level, this is the mean of the worst half of the losses: their conditional value at risk.
game.payoff = level + 2 * motzkin.maximum(0, -(share @ gain) - level)

result = game.solve(time_limit=60)
print(f"Worst conditional value at risk: {result.value:.3f}")
print("Shares:", result[share])
if market := result.maximizer:
    print("Price of the radius:", dict(market.prices)["radius"])
