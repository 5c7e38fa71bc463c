"""Slots for three patients in a session of 100 minutes, when only the means and the covariance of the visits are known."""

import motzkin

game = motzkin.Game("appointments")
slot = game.minimizer.real("slot", 3)
game.minimizer.require(slot.sum() <= 100)
game.minimizer.play = "pure"

visit = game.maximizer.real("visit", 3)
game.maximizer.moments(mean=[20, 30, 35], covariance=[[25, 10, 0], [10, 64, 20], [0, 20, 100]])

# The second and third patient wait, and the last delay is overtime, which counts twice.
delay = game.recourse.real("delay", 3)
game.recourse.require(delay >= motzkin.concatenate([0, delay[:-1]]) + visit - slot)
game.recourse.minimize(delay @ [1, 1, 2])

result = game.solve(time_limit=60)
print(f"Worst expected cost: {result.value:.3f}")
print("Slots:", result[slot])
print("Mean delays in the worst case:", result[delay])
