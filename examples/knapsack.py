"""Pack the most value. The load must stay within 50 even if any two items are heavier than their labels say."""

import motzkin

game = motzkin.Game("knapsack")
take = game.maximizer.binary("take", 5)
game.maximizer.play = "pure"
game.payoff = take @ [36, 23, 25, 16, 13]

heavy = game.minimizer.real("heavy", 5, upper=1)
game.minimizer.require(heavy.sum() <= 2)
game.require_always(take @ (heavy * [8, 2, 6, 1, 3] + [20, 15, 14, 12, 9]) <= 50)

result = game.solve(time_limit=60)
print(f"Best safe value: {result.value:.3f}")
print("Taken:", result[take])
