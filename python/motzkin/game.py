"""Zero-sum games, robust and distributionally robust problems, and plain optimisation."""

from collections.abc import Sequence
from typing import Literal, Self

from . import _core
from ._ambiguity import ball_section, moments_section
from ._numbers import Number, machine_matrix, matrix_numerals, numeral
from .conic import Contest, CpMaxMin
from .errors import InputError
from .expression import Constant, Expression
from .options import whole
from .variables import Constraints, Declaring, Optimizing, constraint_texts


class Player(Declaring):
    """One side of a game. It picks a probability distribution over the points that meet its constraints."""

    __slots__ = ()

    @property
    def play(self) -> Literal["mixed", "pure"]:
        """A pure player commits to one point, which the other sees."""
        return "pure" if self._section.get("play") == "pure" else "mixed"

    @play.setter
    def play(self, play: Literal["mixed", "pure"]) -> None:
        self._section["play"] = play

    def expect(self, *constraints: Constraints) -> None:
        """Adds constraints that hold on average under the player's distribution."""
        self._section.setdefault("expectations", []).extend(constraint_texts(constraints))

    def moments(
        self,
        mean: Constant,
        covariance: Constant | None = None,
        *,
        covariance_at_most: Constant | None = None,
        mean_within: Number | None = None,
    ) -> None:
        """States the mean of all the player's variables, in their order, and the covariance or a bound on it.

        With `mean_within` g, the true mean m is free in (m - mean)' S^-1 (m - mean) <= g, for the matrix S given, which
        then holds the second moments about `mean`.
        """
        self._section["moments"] = moments_section(mean, covariance, covariance_at_most, mean_within)

    def wasserstein(self, samples: Constant, radius: Number, norm: float | str = 1, order: int = 1) -> None:
        """Allows the distributions that the samples, one a row, can be moved to with E |move|^order <= radius^order."""
        self._section["wasserstein"] = ball_section(samples, radius, norm, order)


class Recourse(Optimizing):
    """A linear program in real variables, solved once both players' points are known. Its value adds to the payoff."""

    __slots__ = ()


class Game(Contest):
    """The max min of the expected payoff. A player that is given nothing is left out."""

    __slots__ = ()
    kind = "game"

    @property
    def maximizer(self) -> Player:
        return Player(self._section.setdefault("maximizer", {}))

    @property
    def minimizer(self) -> Player:
        return Player(self._section.setdefault("minimizer", {}))

    @property
    def recourse(self) -> Recourse:
        return Recourse(self._section.setdefault("recourse", {}))

    def require_always(self, *constraints: Constraints) -> None:
        """Adds robust constraints: the pure player's point must meet them at every point of the other."""
        self._section.setdefault("robust_constraints", []).extend(constraint_texts(constraints))

    def symmetry(self, *renamings: tuple[Expression, Expression]) -> None:
        """Declares that the game stays as it is when, in all pairs at once, the first variables become the second."""
        permutation: dict[str, str] = {}
        for before, after in renamings:
            if before.shape != after.shape:
                raise InputError("symmetries", f"the shapes {before.shape} and {after.shape} do not match")
            permutation |= {str(old): str(new) for old, new in zip(before.reshape(-1), after.reshape(-1), strict=True)}
        self._section.setdefault("symmetries", []).append(permutation)

    @classmethod
    def from_matrix(cls, payoff: Constant, *, rows: Sequence[str] = (), columns: Sequence[str] = ()) -> Self:
        """The matrix game in which the row player maximises. Each row and column is a binary variable."""
        labels = list(map(str, rows)), list(map(str, columns))
        array = machine_matrix(payoff)
        if array is None:
            return cls._hold(_core.matrix_game(matrix_numerals(payoff), *labels))
        return cls._hold(_core.array_game(array, *labels))

    @classmethod
    def blotto(
        cls,
        locations: int,
        defender: int,
        attacker: int,
        *,
        binary: bool = False,
        classic: bool = False,
        weights: Sequence[Number] = (),
    ) -> Self:
        """Colonel Blotto on a ring, with the variables d1..dN and a1..aN. The defender maximises."""
        sizes = whole("locations", locations), whole("defender", defender), whole("attacker", attacker)
        return cls._adopt(_core.blotto(*sizes, bool(binary), bool(classic), [numeral(weight) for weight in weights]))

    def to_cp_maxmin(self) -> CpMaxMin:
        """The completely positive lift of a game with linear constraints and degree at most 2 in each player."""
        return CpMaxMin._adopt(_core.convert(self._text(), False))
