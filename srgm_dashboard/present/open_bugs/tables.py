"""The open bugs in tables: by severity, age, time to close, component and waiver."""

import math
from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from srgm_core.backlog import Ledger, breakdown
from srgm_core.data import ALL_SEVERITIES
from srgm_core.data import severities as order
from srgm_core.data.bugs import STILL_OPEN, Bugs
from srgm_core.release import Assessment
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import names, sentences
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release.value import Waiver

AGES = ("0–1", "1–2", "2–4", "4–8", "8–16", "16+")
ALL, NO_COMPONENT = "All", "No component"
SHARES = (0.5, 0.9)


def listed(ledger: Ledger) -> list[str]:
    """Each severity and then all together, as far as the data tells them apart."""
    own = [] if all(map(order.is_unset, ledger.severities)) else list(ledger.severities)
    return own + [ALL_SEVERITIES] * (ledger.levels.has_total and len(own) != 1)


def by_severity(assessment: Assessment) -> Table:
    """Today and at the planned release, or four periods on."""
    data, backlog = assessment.data, assessment.forecast.backlog
    assert backlog is not None
    ledger, day = backlog.ledger, rounding.when(data, sentences.horizon(assessment))
    headings = [
        "Severity",
        f"Open {sentences.as_of(ledger)}",
        f"Change {names.lately(ledger)}",
        "Waived",
        f"By {day} (90% range)",
    ]
    rows = [
        [
            name or ALL,
            f"{ledger.today(name):,}",
            names.signed(ledger.change(name)),
            f"{ledger.waived(name):,}" if ledger.waived_today.any() else "",
            rounding.with_range(sentences.expected(assessment, name)),
        ]
        for name in listed(ledger)
    ]
    return Table(headings, rows).without_blank_columns()


def history(ledger: Ledger) -> Sheet:
    data, known = ledger.data, ledger.open_past.shape[1]
    columns: dict[str, object] = {"Period": formatting.period_names(data)[:known]}
    if data.dates:
        columns["Last day"] = data.dates[:known]
    columns |= {"Found": data.period_counts[:known], "Closed": ledger.closed_past.sum(axis=0)}
    for name in listed(ledger):
        columns[f"Open: {name}" if name else "Open"] = ledger.history(name)
    return Sheet("Found, closed and open", pd.DataFrame(columns))


def ages(ledger: Ledger, bugs: Bugs) -> Table:
    table = breakdown.ages(ledger, bugs)
    rows = [
        [name or ALL, *(f"{count:,}" for count in table[ledger.rows(name)].sum(axis=0))]
        for name in listed(ledger)
    ]
    return Table(["Weeks open", *AGES], rows)


def time_to_close(ledger: Ledger, bugs: Bugs) -> Table:
    rows = []
    for name in listed(ledger):
        if curve := breakdown.time_to_close(bugs, name or None):
            days = [_days(curve.days_until(share)) for share in SHARES]
            rows.append([name or ALL, f"{curve.closed:,}", *days])
    return Table(["Severity", "Closed", "Half are closed in", "9 in 10 are closed in"], rows)


def components(ledger: Ledger, bugs: Bugs) -> Sheet | None:
    """None if the bugs name no component."""
    if not (found := breakdown.components(ledger, bugs)):
        return None
    serious = formatting.listed(list(order.serious(ledger.severities)))
    weeks = breakdown.RECENT_DAYS // 7
    columns = {
        "Component": [each.name or NO_COMPONENT for each in found],
        "Open, serious": [each.open_serious for each in found],
        "Open": [each.open for each in found],
        f"Change in {weeks} weeks": [each.change for each in found],
        f"Found in {weeks} weeks": [each.found for each in found],
        f"Found in the {weeks} before": [each.found_before for each in found],
    }
    frame = pd.DataFrame(columns).dropna(axis=1)
    if not serious:
        return Sheet("Components", frame.drop(columns="Open, serious"))
    return Sheet("Components", frame, {"Open, serious": serious})


def open_list(ledger: Ledger, bugs: Bugs) -> Sheet:
    """Every open bug that counts, worst and oldest first."""
    places = {name: place for place, name in enumerate(ledger.severities)}
    chosen = np.flatnonzero(breakdown.counted_open(bugs)).tolist()
    chosen.sort(key=lambda index: (places[bugs.severities[index]], bugs.found[index]))
    texts = {"Key": bugs.keys, "Severity": bugs.severities, "Component": bugs.components}
    columns: dict[str, object] = {
        name: [values[index] for index in chosen] for name, values in texts.items() if any(values)
    }
    columns["Found"] = [date.fromordinal(day) for day in bugs.found[chosen].tolist()]
    columns["Days open"] = breakdown.ages_in_days(bugs)[chosen]
    return Sheet("Open bugs", pd.DataFrame(columns))


def waivers(bugs: Bugs | None, given: Sequence[Waiver]) -> Table:
    """Each waiver with its bug's state, also where the bug is closed or gone."""
    places = {key.casefold(): index for index, key in enumerate(bugs.keys if bugs else ())}
    rows = []
    for waiver in given:
        key, reason = waiver.key, waiver.reason
        index = places.get(key.strip().casefold())
        if bugs is None or index is None:
            rows.append([key, "", "Not in this data", reason])
        else:
            state = "Open" if bugs.closed[index] == STILL_OPEN else "Closed"
            if state == "Open" and not waiver.covers(bugs.severities[index]):
                state = f"Open, and no longer waived: it was {waiver.severity}"
            rows.append([key, bugs.severities[index], state, reason])
    return Table(["Waived bug", "Severity", "State", "Reason"], rows)


def _days(days: float) -> str:
    if math.isinf(days):
        return "not reached yet"
    return formatting.counted(days, "day") if days else "the same day"
