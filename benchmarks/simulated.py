"""Simulated inputs of any size."""

from datetime import date, datetime, timedelta

import numpy as np

from srgm_core import FailureData


def counts(periods: int, seed: int = 0) -> FailureData:
    shares = -np.diff(np.exp(-np.linspace(0, 3, periods + 1)))
    random = np.random.default_rng(seed)
    return FailureData.from_counts(
        random.poisson(10 * periods * shares * random.gamma(8, 1 / 8, periods))
    )


def times(failures: int) -> FailureData:
    uniform = np.sort(np.random.default_rng(0).uniform(0, 0.95, failures))
    return FailureData.from_times(-1000 * np.log1p(-uniform))


def csv(data: FailureData) -> bytes:
    rows = (f"{week},{count}\n" for week, count in enumerate(data.period_counts, start=1))
    return ("Week,Failures\n" + "".join(rows)).encode()


def export(issues: int) -> bytes:
    random = np.random.default_rng(0)
    lines = ["Summary,Issue key,Issue Type,Status,Priority,Resolution,Created,Updated,Description"]
    for number, days in enumerate(random.uniform(0, 360, issues)):
        created = datetime(2025, 1, 6) + timedelta(days)
        stamps = ",".join(f"{created + timedelta(later):%d/%b/%y %I:%M %p}" for later in (0, 3))
        kind, outcome = ("Bug", "Story")[number % 7 == 0], ("Fixed", "Duplicate")[number % 11 == 0]
        text = '"Steps:\nopen it, save it, and it is gone"'
        lines.append(f"Fault {number},APP-{number},{kind},Done,High,{outcome},{stamps},{text}")
    return "\n".join(lines).encode()


def closings(bugs: int, weeks: int, seed: int = 0) -> bytes:
    """An export with closing dates, after `weeks` of a test that finds `bugs` in all."""
    random, start, known = np.random.default_rng(seed), date(2026, 1, 5), 7 * weeks
    found = np.sort(random.exponential(120, bugs).astype(int))
    closed = found + random.lognormal(2.3, 1.3, bugs).astype(int)
    levels = random.choice(["Blocker", "Major", "Minor"], bugs, p=[0.05, 0.55, 0.4])
    lines = ["Issue key,Issue Type,Priority,Created,Resolved"]
    for number in np.flatnonzero(found < known).tolist():
        days = [int(day[number]) for day in (found, closed)]
        stamps = [str(start + timedelta(day)) if day < known else "" for day in days]
        lines.append(",".join([f"APP-{number}", "Bug", levels[number], *stamps]))
    return "\n".join(lines).encode()
