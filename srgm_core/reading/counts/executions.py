"""Count a list of test executions: each test once, with its latest result, day by day."""

from collections import Counter
from datetime import date

from srgm_core.data import TestProgress, TestReading
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import result_words
from srgm_core.reading.cells.dates import spelled
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.detection.executions import ExecutionsPlan
from srgm_core.reading.findings import NOTHING, Findings, noted, warned
from srgm_core.reading.wording import counted, some

_BEST_FIRST = ("not_run", "passed", "blocked", "unknown", "failed")
"""Of two results of which neither is known to be the later, the worse holds."""


def progress(plan: ExecutionsPlan, today: date) -> tuple[TestProgress, Findings]:
    results, tests = plan.table.texts(plan.result), plan.tests
    if not tests:
        raise DataError("The file lists no tests. Export the results again.")
    meanings = {result: result_words.outcome(result) for result in set(results)}
    outcomes = [meanings[result] for result in results]
    done = [row for row, outcome in enumerate(outcomes) if outcome != "not_run"]
    last = max((day for row in done if (day := plan.days[row]) and day <= today), default=today)
    days = [day or last for day in plan.days]
    # A test that is waiting to be run again has no result from that day on.
    rows = [row for row, outcome in enumerate(outcomes) if outcome != "not_run" or plan.days[row]]
    rows = [row for row in rows if days[row] <= today]
    rows.sort(
        key=lambda r: (days[r], not plan.days[r], plan.order[r], _BEST_FIRST.index(outcomes[r]))
    )
    latest: dict[object, str] = {}
    latest_dated: dict[object, str] = {}
    tally: Counter[str] = Counter()
    readings = {}
    for row in rows:
        test, outcome = tests[row], outcomes[row]
        if plan.days[row]:
            latest_dated[test] = outcome
        tally[latest.get(test, "not_run")] -= 1
        # A result without a date may as well be the earlier one.
        latest[test] = max(outcome, latest_dated.get(test, outcome), key=_BEST_FIRST.index)
        tally[latest[test]] += 1
        readings[min(days[row], last)] = tally.copy()
    planned, readings = len(set(tests)), readings or {today: tally}
    history = tuple(_reading(planned, own, day) for day, own in readings.items())
    unknown = sorted(result for result, meaning in meanings.items() if meaning == "unknown")
    ahead = sum(days[row] > today for row in done)
    return TestProgress(history), _remarks(unknown, len(rows) > len(latest), ahead, today)


def _reading(planned: int, tally: Counter[str], day: date) -> TestReading:
    passed, failed = tally["passed"], tally["failed"]
    return TestReading(
        planned, passed + failed, passed, failed, tally["blocked"], tally["unknown"], day=day
    )


def _remarks(unknown: list[str], repeats: bool, ahead: int, today: date) -> Findings:
    found = NOTHING
    if unknown:
        names = some([quoted(result) for result in unknown])
        found += warned(
            "unknown_results", f"{names} is no known result, and does not count as a pass."
        )
    if repeats:
        said = "A test that is listed more than once counts once, with its latest result"
        found += noted("run_again", f"{said}, or the worst if nothing says which is later.")
    if ahead:
        said = f"{counted(ahead, 'result')} dated after today, {spelled(today)}, did not count."
        found += warned("future", said)
    return found
