"""Defects and test time, before any failure is seen."""

from collections.abc import Sequence

from srgm_core import FailureData
from srgm_core.studies.planning.density import PhaseFlow
from srgm_core.studies.planning.growth import Exponential, Logarithmic
from srgm_core.studies.planning.plan import Plan
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Table

CURVES_NOTE = (
    "The answer takes all defects as equally easy to find. The logarithmic curve does not."
)
FORMULA = (
    r"D = C\,F_{ph}\,F_{pt}\,F_m\,F_s, \qquad \beta_0 = D \times \text{size}, \qquad "
    r"\beta_1 = \frac{K\,r}{I\,Q}"
)
_METHOD = (
    "The defect density D is a constant C times factors for the phase, the team, the maturity of "
    "the process and the share of assembly code (Malaiya's overview). Published values of C run "
    "from 6 to 20; your own past projects are a far better guide.",
    "beta0 is the number of defects, and beta1 the rate at which each is found. beta1 comes from "
    "the exposure ratio K, the speed r, the source lines I and the object instructions per line Q; "
    "or from a past project, in inverse proportion to size.",
    "The logarithmic curve is matched to the exponential one over a test that finds nine defects "
    "in ten. Its rate falls more slowly after that, and it never runs out of defects.",
    "The acceleration factor is how many times faster failures come in test than in the field.",
    "These are rough figures. Once there is data, use the release meeting's forecast.",
)


def answer(plan: Plan, phase: str, unit: str) -> str:
    times = _span(*plan.times)
    needs = f"The target takes {times} {formatting.plural(unit)} of testing."
    return (
        f"Expect {_span(*plan.estimate.defects)} defects at the start of {phase}. "
        f"{'That is already within the target.' if times == '0' else needs}"
    )


def basis(plan: Plan) -> str:
    return (
        f"That is {_span(*plan.estimate.densities)} per thousand lines. It comes from the inputs "
        "beside the chart, which start as an example."
    )


def time_table(plan: Plan, unit: str) -> Table:
    rows = []
    for name, curves in _families(plan).items():
        ends = [plan.reach(curve) for curve in curves]
        figures = [(end.time, end.test_intensity, end.field_intensity) for end in ends]
        rows.append([name, *map(_span, *figures)])
    time = f"{formatting.sentence(formatting.plural(unit))} to the target"
    return Table(["Model", time, f"Failures per {unit} then, in test", "In the field"], rows)


def method(plan: Plan, unit: str) -> list[str]:
    parameters = [
        f"{name}: beta0 is {_span(*(curve.beta0 for curve in curves))}, and beta1 is "
        f"{formatting.number(curves[0].beta1)} per {unit}."
        for name, curves in _families(plan).items()
    ]
    return [*_METHOD[:3], *parameters, *_METHOD[3:]]


def _families(plan: Plan) -> dict[str, Sequence[Exponential | Logarithmic]]:
    return {"Exponential": plan.curves, "Logarithmic": [each.logarithmic() for each in plan.curves]}


def flow_table(phases: tuple[PhaseFlow, ...]) -> Table:
    rows = [
        [
            formatting.sentence(each.phase),
            *(formatting.number(n, 2) for n in (each.introduced, each.found, each.remaining)),
        ]
        for each in phases
    ]
    return Table(["Typical phase", "Introduced", "Found", "Left afterwards"], rows)


def against_actual(plan: Plan, data: FailureData, pace: float, fitted: bool) -> str:
    """`data` runs from the start of the test, as the plan does."""
    low, high = (float(curve.mean(pace * data.end)) for curve in plan.curves)
    text = f"By now the plan expects {_span(low, high)} defects, and {data.total:,} were found."
    if data.total > plan.estimate.defects[1]:
        return f"{text} That is more than the plan allows in all, so the plan is too low."
    return text + " The pace was fitted to the data; give the real one to check the plan." * fitted


def _span(*values: float) -> str:
    return " to ".join(dict.fromkeys(formatting.number(value) for value in sorted(values)))
