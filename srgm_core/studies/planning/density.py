"""The defect density model D = C Fph Fpt Fm Fs, and the typical flow of defects by phase."""

from collections.abc import Sequence
from dataclasses import dataclass
from types import MappingProxyType

from srgm_core.data import checks
from srgm_core.data.validation import DataError

PHASES = MappingProxyType(
    {"unit test": 4.0, "integration test": 2.5, "system test": 1.0, "operation": 0.35}
)
TEAMS = MappingProxyType({"high": 0.4, "average": 1.0, "low": 2.5})
MATURITY = MappingProxyType({1: 1.5, 2: 1.0, 3: 0.4, 4: 0.1, 5: 0.05})
ASSEMBLY_EXCESS = 0.4
PUBLISHED_CONSTANTS = (6.0, 20.0)

# Table 1, in percent: introduced and found.
_FLOW = {
    "requirements": (10, 5),
    "design": (35, 15),
    "coding": (45, 30),
    "unit test": (5, 25),
    "integration test": (2, 12),
    "system test": (1, 10),
}


@dataclass(frozen=True)
class Project:
    """A project at the start of `phase`."""

    kloc: float
    """Thousands of source lines."""
    phase: str = "system test"
    team: str = "average"
    maturity: int = 2
    assembly: float = 0.0
    """The share of the code that is in assembly language."""

    def __post_init__(self) -> None:
        checks.positive(self.kloc, "The size")
        checks.probability(self.assembly, "The share in assembly")
        for what, value, known in (
            ("phase", self.phase, PHASES),
            ("team's skill", self.team, TEAMS),
            ("maturity level", self.maturity, MATURITY),
        ):
            if value not in known:
                raise DataError(f"The {what} must be one of: {', '.join(map(str, known))}.")

    @property
    def structure_factor(self) -> float:
        return 1 + ASSEMBLY_EXCESS * self.assembly

    @property
    def multiplier(self) -> float:
        people = TEAMS[self.team] * MATURITY[self.maturity]
        return PHASES[self.phase] * people * self.structure_factor


@dataclass(frozen=True)
class Estimate:
    """A low and a high estimate of the defects per thousand source lines."""

    kloc: float
    densities: tuple[float, float]

    @property
    def defects(self) -> tuple[float, float]:
        return self.densities[0] * self.kloc, self.densities[1] * self.kloc


@dataclass(frozen=True)
class PhaseFlow:
    phase: str
    introduced: float
    found: float
    remaining: float


def estimate(project: Project, low: float, high: float) -> Estimate:
    """Eq. 5, for a low and a high value of the constant C."""
    checks.positive(low, "The low constant")
    checks.at_least(high, "The high constant", low, "the low one")
    return Estimate(project.kloc, (low * project.multiplier, high * project.multiplier))


def constant_of(project: Project, defects: float) -> float:
    """The C that gives the `defects` which a past project turned out to have."""
    return checks.positive(defects, "The number of defects") / project.kloc / project.multiplier


def calibrate(constants: Sequence[float]) -> tuple[float, float]:
    """A low and a high C from those of past projects.

    One project has no spread of its own, so it is given the published one.
    """
    if not constants:
        raise DataError("There is no past project. Add one, with its size and its defects.")
    if len(constants) > 1:
        return min(constants), max(constants)
    spread = (PUBLISHED_CONSTANTS[1] / PUBLISHED_CONSTANTS[0]) ** 0.5
    return constants[0] / spread, constants[0] * spread


def flow(defects: float, phase: str) -> tuple[PhaseFlow, ...]:
    """Table 1, scaled so that `defects` are present at the start of `phase`."""
    rows, left, at_start = [], 0, {}
    for name, (introduced, found) in _FLOW.items():
        at_start[name] = left
        left += introduced - found
        rows.append((name, introduced, found, left))
    scale = defects / (at_start | {"operation": left})[phase]
    return tuple(PhaseFlow(name, *(scale * part for part in parts)) for name, *parts in rows)
