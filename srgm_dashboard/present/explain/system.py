"""A system's reliability from its parts."""

import math
from collections.abc import Sequence

import pandas as pd

from srgm_core.studies.system import System, ThreeVersions
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Sheet, Table

SEQUENTIAL = pd.DataFrame(
    {
        "Module": ["Sign-in", "Search", "Payment", "Receipt"],
        "Failures an hour of running": [0.02, 0.05, 0.3, 0.01],
        "Calls": [1.0, 4, 1, 1],
        "Seconds a call": [0.2, 0.5, 1.5, 0.3],
    }
)
CONCURRENT = pd.DataFrame(
    {"Module": ["Web server", "Database", "Queue"], "Failures an hour": [0.002, 0.0005, 0.004]}
)
OPERATIONS = pd.DataFrame(
    {
        "Operation": ["Browse", "Search", "Order", "Refund", "Close account"],
        "Probability": [0.55, 0.3, 0.12, 0.028, 0.002],
    }
)
FORMULA = r"\lambda = \sum_i f_i \lambda_i, \qquad R = e^{-\lambda t}, \qquad P_3 = q_3 + 3 q_2"
METHOD = (
    "A module's failures count for the share f of the time that it runs. In sequence, one module "
    "runs at a time; concurrently, all run all the time. Any module's failure fails the system.",
    "Three versions vote, and the system fails when two or three fail together. If they failed "
    "independently, that chance would be p³ + 3p²(1 - p). Real versions share mistakes: q2 is the "
    "chance that a given two fail together, and q3 that "
    "all three do. The voter is taken as perfect.",
    "An operational profile gives tests to operations in proportion to their use.",
)


def answer(system: System, what: str) -> str:
    if not system.dominant:
        return "No module ever fails, so neither does the system."
    names = formatting.listed([module.name for module in system.dominant])
    verb = "causes" if len(system.dominant) == 1 else "each cause"
    return (
        f"The chance that {what} fails is {formatting.one_in(system.failure_chance)}. "
        f"{names} {verb} the most failures: {formatting.percent(max(system.shares))}."
    )


def figures(system: System) -> list[tuple[str, str, str]]:
    """Rates are per hour."""
    nines = math.ceil(-math.log10(max(system.failure_chance, 1e-12)))
    mtbf = formatting.counted(1 / system.rate, "hour") if system.rate > 1e-12 else "no limit"
    return [
        (
            "Reliability",
            f"{formatting.number(100 * system.reliability, nines + 2)}%",
            "the chance of no failure",
        ),
        ("Failure rate", formatting.number(system.rate), "an hour of running"),
        ("MTBF", mtbf, "mean time between failures"),
    ]


def versions_answer(versions: ThreeVersions) -> str:
    return (
        f"With three versions that vote, the chance of a failure is "
        f"{formatting.one_in(versions.correlated)}. With one, it is "
        f"{formatting.one_in(versions.single)}."
    )


def versions_chances(versions: ThreeVersions) -> dict[str, float]:
    return {
        "One version": versions.single,
        "Three, sharing mistakes": versions.correlated,
        "Three, sharing none": versions.independent,
    }


def versions_table(versions: ThreeVersions) -> Table:
    rows = [
        [name, formatting.number(1e6 * chance), formatting.number(versions.improvement(chance))]
        for name, chance in versions_chances(versions).items()
    ]
    return Table(["System", "Failures in a million transactions", "Times better than one"], rows)


def profile_answer(operations: Sequence[tuple[str, float]], tests: Sequence[int]) -> str:
    most = max(range(len(tests)), key=tests.__getitem__)
    text = f"Of {sum(tests):,} tests, {operations[most][0]} gets the most: {tests[most]:,}."
    if untested := [name for (name, _), own in zip(operations, tests, strict=True) if not own]:
        text += f" Nothing is left for {formatting.listed(untested)}."
    if not math.isclose(whole := sum(share for _, share in operations), 1, abs_tol=1e-6):
        text += f" The probabilities add up to {formatting.number(whole, 4)}, and were scaled to 1."
    return text


def profile_sheet(operations: Sequence[tuple[str, float]], tests: Sequence[int]) -> Sheet:
    frame = pd.DataFrame(operations, columns=OPERATIONS.columns)
    return Sheet("Tests per operation", frame.assign(Tests=tests))
