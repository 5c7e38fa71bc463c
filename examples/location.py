"""Open and stock depots now. Goods are shipped once the demand is known, which may surge in up to 1.5 of three towns."""

import motzkin

game = motzkin.Game("location")
is_open = game.minimizer.binary("open", 2)
stock = game.minimizer.real("stock", 2)
game.minimizer.require(stock <= 200 * is_open)
game.minimizer.play = "pure"
game.payoff = is_open @ [100, 120] + stock @ [4, 3]

surge = game.maximizer.real("surge", 3, upper=1)
game.maximizer.require(surge.sum() <= 1.5)
demand = surge * [20, 30, 10] + [40, 30, 50]

ship = game.recourse.real("ship", (2, 3))
game.recourse.require(ship.sum(axis=1) <= stock, ship.sum(axis=0) >= demand)
game.recourse.minimize(motzkin.dot([[2, 5, 9], [8, 4, 3]], ship))

result = game.solve(time_limit=60)
print(f"Worst cost: {result.value:.3f}")
print("Stock:", result[stock])
print("Worst surge:", result[surge])
print("Shipments then:", result[ship], sep="\n")
