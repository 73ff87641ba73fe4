"""Defects and test time, before any failure is seen."""

from dataclasses import dataclass

from srgm_core import FailureData
from srgm_core.studies.planning import growth
from srgm_core.studies.planning.density import Estimate, PhaseFlow, Project
from srgm_core.studies.planning.growth import Exponential, Goal, Logarithmic, Outcome
from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Table

FORMULA = (
    r"D = C\,F_{ph}\,F_{pt}\,F_m\,F_s, \qquad \beta_0 = D \times \text{size}, \qquad "
    r"\beta_1 = \frac{K\,r}{I\,Q}"
)
METHOD = (
    "The defect density D is a constant C times factors for the phase, the team, the maturity of "
    "the process and the share of assembly code (Malaiya's overview). Published values of C run "
    "from 6 to 20; your own past projects are a far better guide.",
    "beta0 is the number of defects, and beta1 the rate at which each is found. beta1 comes from "
    "the exposure ratio K, the speed r, the source lines I and the object instructions per line Q; "
    "or from a past project, in inverse proportion to size.",
    "The logarithmic curve is matched to the exponential one over a test that finds nine defects "
    "in ten. Its rate falls more slowly after that, and it never runs out of defects.",
    "The acceleration factor is how many times faster failures come in test than in the field.",
    "The inputs start as a worked example. These are rough figures: once there is data, use the "
    "release meeting's forecast.",
)


@dataclass(frozen=True)
class Plan:
    project: Project
    estimate: Estimate
    rate: float
    """At which each defect is found, per `unit`."""
    unit: str
    goal: Goal

    @property
    def curves(self) -> list[Exponential]:
        """For the low and the high estimate."""
        return [Exponential(defects, self.rate) for defects in self.estimate.defects]

    @property
    def middle(self) -> Exponential:
        return Exponential(sum(self.estimate.defects) / 2, self.rate)

    def reach(self, curve: Exponential | Logarithmic) -> Outcome:
        return growth.reach(curve, self.goal, self.project.kloc)


def answer(plan: Plan) -> str:
    times = _span(*(plan.reach(curve).time for curve in plan.curves))
    needs = (
        f"takes {times} {formatting.plural(plan.unit)} of testing, "
        "if every defect is equally easy to find"
    )
    return (
        f"Expect {_span(*plan.estimate.defects)} defects at the start of {plan.project.phase} "
        f"({_span(*plan.estimate.densities)} per thousand lines). "
        + ("The target is met from the start." if times == "0" else f"Reaching the target {needs}.")
    )


def time_table(plan: Plan) -> Table:
    rows = []
    for name, curves in (
        ("Exponential", plan.curves),
        ("Logarithmic", [curve.logarithmic() for curve in plan.curves]),
    ):
        ends = [plan.reach(curve) for curve in curves]
        rows.append(
            [
                name,
                _span(*(curve.beta0 for curve in curves)),
                formatting.number(curves[0].beta1),
                _span(*(end.time for end in ends)),
                _span(*(end.test_intensity for end in ends)),
                _span(*(end.field_intensity for end in ends)),
            ]
        )
    names = [
        "Model",
        "beta0: its scale, in defects",
        f"beta1: its rate, per {plan.unit}",
        f"{formatting.sentence(formatting.plural(plan.unit))} to the target",
        f"Failures per {plan.unit} then, in test",
        "The same in the field",
    ]
    headings, *body = map(list, zip(names, *rows, strict=True))
    return Table(headings, body)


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
    low, high = (float(curve.mean(pace * data.end)) for curve in plan.curves)
    text = f"By now the plan expects {_span(low, high)} defects, and {data.total:,} were found."
    if data.total > plan.estimate.defects[1]:
        return f"{text} That is more than the high estimate of all defects: the plan is too low."
    if fitted:
        return (
            f"{text} The pace, {formatting.counted(pace, plan.unit)} of the plan per "
            f"{data.unit}, was "
            "fitted to the data, so only the shapes can be compared. "
            "Give the real pace to check the plan."
        )
    return text


def _span(*values: float) -> str:
    return " to ".join(dict.fromkeys(formatting.number(value) for value in sorted(values)))
