"""What limits and criteria are called."""

from collections.abc import Mapping

from srgm_core.backlog import Ledger
from srgm_core.data.bugs import NO_SEVERITY
from srgm_core.release import Assessment, Criterion
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.release.edits.typed_data import is_unfinished

TITLES = {
    "run": "Tests run",
    "passed": "Tests passed",
    "unverified": "Fixes not yet verified",
    "sign_offs": "Sign-offs",
}
_NOUNS = ("blocker", "critical", "major", "minor", "showstopper")


def open_title(name: str) -> str:
    """Of a severity or a group: "Open Majors", "Open High bugs" or "Open Critical and worse"."""
    if not name:
        return "Open bugs"
    if name.casefold() in _NOUNS:
        return f"Open {formatting.sentence(name)}s"
    return f"Open {name}" if name.endswith(" and worse") else f"Open {name} bugs"


def open_subject(name: str) -> str:
    """As the subject of a sentence: "Open Critical and worse bugs"."""
    title = open_title(name)
    return f"{title} bugs" if title.endswith(" and worse") else title


def title(assessment: Assessment, criterion: Criterion) -> str:
    data, target = assessment.data, assessment.target
    if criterion.kind == "open":
        return open_title(criterion.name)
    if criterion.kind == "rate":
        return rounding.rate_title(data, target)
    if criterion.kind == "ceiling":
        return f"Failures in the next {rounding.span(data, target.ceiling_periods)}"
    return TITLES[criterion.kind]


def severity(name: str) -> str:
    """After a number: "Major", or "with no severity"."""
    return "with no severity" if name == NO_SEVERITY else name


def signed(change: int | None) -> str:
    return "" if change is None else f"{change:+,}".replace("-", "−") if change else "±0"


def lately(ledger: Ledger) -> str:
    """What its `change` covers. On a Wednesday, "this week" would be heard as seven days."""
    data = ledger.data
    if is_unfinished(data) and ledger.time <= data.end:
        return f"since {formatting.day(data, float(data.edges[-2]))}"
    return f"this {formatting.period_noun(data)}"


def limits(most: Mapping[str, int]) -> str:
    """Such as "no Critical and worse, at most 10 Major"."""
    amounts = {name: f"at most {limit:,}" if limit else "no" for name, limit in most.items()}
    return ", ".join(f"{amount} {name or 'bugs'}" for name, amount in amounts.items()) + " open"
