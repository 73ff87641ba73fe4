"""The reliability of a system from that of its parts (Malaiya's overview, eqs. 17 to 22)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from srgm_core.data import checks
from srgm_core.data.validation import DataError


@dataclass(frozen=True)
class Module:
    """A module that fails at `rate` while it runs. Use one unit of time throughout."""

    name: str
    rate: float
    calls: float = 1.0
    """How often a transaction calls it; sequential execution only."""
    duration: float = 1.0
    """How long one call runs; sequential execution only."""

    def __post_init__(self) -> None:
        checks.not_negative(self.rate, "The failure rate")
        checks.not_negative(self.calls, "The number of calls")
        checks.not_negative(self.duration, "The time per call")


@dataclass(frozen=True)
class System:
    modules: tuple[Module, ...]
    running: tuple[float, ...]
    """The share of the time for which each module runs."""
    duration: float
    """The length of one transaction or mission."""

    @property
    def contributions(self) -> tuple[float, ...]:
        return tuple(f * module.rate for f, module in zip(self.running, self.modules, strict=True))

    @property
    def rate(self) -> float:
        return math.fsum(self.contributions)

    @property
    def shares(self) -> tuple[float, ...]:
        """Each module's share of the system's failures."""
        rate = self.rate
        return tuple(part / rate if rate else 0.0 for part in self.contributions)

    @property
    def dominant(self) -> tuple[Module, ...]:
        """The module that causes the most failures; several in a tie, none if nothing fails."""
        most = max(self.contributions)
        pairs = zip(self.modules, self.contributions, strict=True)
        return tuple(module for module, part in pairs if most and math.isclose(part, most))

    @property
    def reliability(self) -> float:
        """The chance that one transaction or mission meets no failure."""
        return math.exp(-self.rate * self.duration)

    @property
    def failure_chance(self) -> float:
        return -math.expm1(-self.rate * self.duration)


def busy_time(modules: Sequence[Module]) -> float:
    return math.fsum(module.calls * module.duration for module in modules)


def sequential(modules: Sequence[Module], transaction: float | None = None) -> System:
    """One module runs at a time. A transaction lasts as long as its calls, unless told."""
    busy = busy_time(modules)
    if busy == 0:
        raise DataError("No module runs. Give at least one some calls and a time per call.")
    if transaction is None:
        transaction = busy
    checks.at_least(transaction, "The transaction's length", busy, "the time its calls take")
    running = tuple(module.calls * module.duration / transaction for module in modules)
    return System(tuple(modules), running, transaction)


def concurrent(modules: Sequence[Module], mission: float = 1.0) -> System:
    """All modules run all the time, and the system needs every one."""
    if not modules:
        raise DataError("There are no modules. Add at least one.")
    return System(tuple(modules), (1.0,) * len(modules), checks.positive(mission, "The length"))


@dataclass(frozen=True)
class ThreeVersions:
    """Three versions and a perfect majority vote. All chances are for one transaction."""

    single: float
    """p: the chance that a given version fails."""
    pair: float
    """q2: the chance that a given two fail, and the third does not."""
    triple: float
    """q3: the chance that all three fail."""

    def __post_init__(self) -> None:
        checks.probability(checks.positive(self.single, "p"), "p")
        checks.probability(self.pair, "q2")
        checks.probability(self.triple, "q3")
        if 2 * self.pair + self.triple > self.single * (1 + 1e-9):
            raise DataError(
                "A version cannot fail with others more often than it fails at all: "
                "2 × q2 + q3 must not exceed p. Raise p, or lower q2 or q3."
            )
        if 3 * self.single - 3 * self.pair - 2 * self.triple > 1 + 1e-9:
            raise DataError(
                "Versions that fail this often must fail together more often than q2 and q3 say. "
                "Lower p, or raise q2 or q3."
            )

    @property
    def independent(self) -> float:
        """The system's chance of failing if the versions failed independently (eq. 22)."""
        return self.single**3 + 3 * (1 - self.single) * self.single**2

    @property
    def correlated(self) -> float:
        """The system's chance of failing (eq. 21)."""
        return self.triple + 3 * self.pair

    def improvement(self, chance: float) -> float:
        """How many times less often than one version a system with this `chance` fails."""
        return self.single / chance if chance else math.inf


def share_out(probabilities: Sequence[float], budget: int, least: int = 0) -> tuple[int, ...]:
    """Whole tests in proportion to an operational profile, adding up to `budget` exactly.

    An operation whose share falls under `least` gets `least`, and the others share the rest.
    """
    weights = [Fraction(checks.probability(p, "A probability")) for p in probabilities]
    budget, least = checks.whole(budget, "The budget"), checks.whole(least, "The minimum")
    if not any(weights):
        raise DataError("No operation is ever used. Give at least one a probability above zero.")
    if budget < least * len(weights):
        raise DataError(
            f"{len(weights)} operations with at least {least:,} each need {least * len(weights):,} "
            "tests. Raise the budget, or lower the minimum."
        )
    exact, left, weight_left = [Fraction()] * len(weights), Fraction(budget), sum(weights)
    for index in sorted(range(len(weights)), key=weights.__getitem__):
        exact[index] = max(left * weights[index] / weight_left, Fraction(least))
        left, weight_left = left - exact[index], weight_left - weights[index]
    tests = [math.floor(share) for share in exact]
    by_remainder = sorted(range(len(tests)), key=lambda index: tests[index] - exact[index])
    for index in by_remainder[: budget - sum(tests)]:
        tests[index] += 1
    return tuple(tests)
