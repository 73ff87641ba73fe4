"""Real releases, from a folder with one CSV file of bugs for each and an index. We ship none."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import corpus
from srgm_core import FailureData

DEFAULT_FOLDER = corpus.DEFAULT_FOLDER.parent / "releases"
_HADOOP = ("hadoop", "hdfs", "mapreduce", "yarn")


@dataclass(frozen=True)
class RealRelease:
    product: str
    version: str
    data: FailureData
    shipped: date | None

    @property
    def family(self) -> str:
        """Products that share people and habits, and so must be left out together."""
        stem = self.product.partition("_")[0]
        return _HADOOP[0] if stem in _HADOOP else stem

    @property
    def start(self) -> date:
        assert self.data.start_date is not None
        return self.data.start_date

    @property
    def is_service(self) -> bool:
        return any(part != "0" for part in self.version.split(".")[2:])

    def as_known(self, day: date) -> FailureData | None:
        """The whole weeks that had passed by the end of `day`."""
        weeks = min(((day - self.start).days + 1) // 7, self.data.periods)
        return self.data.up_to(weeks) if weeks > 0 else None


def load(folder: Path) -> list[RealRelease]:
    """Oldest first. The index has `file,start,weeks,release_date`, and each file `created`."""
    if not (index := folder / "index.csv").exists():
        return []
    entries = pd.read_csv(index).sort_values("start")
    return [
        _release(folder, *row) for row in entries[["file", "start", "weeks", "release_date"]].values
    ]


def with_forerunners(
    releases: list[RealRelease],
) -> Iterator[tuple[RealRelease, list[RealRelease]]]:
    """Each numbered release with its product's earlier ones of the same kind, the latest first."""
    lines: dict[tuple[str, bool], list[RealRelease]] = defaultdict(list)
    for release in releases:
        line = lines[release.product, release.is_service]
        if line and release.version[0].isdigit():
            yield release, line[::-1]
        line.append(release)


def with_effort(*folders: Path) -> dict[str, FailureData]:
    """The series with an `effort` column beside `failures`."""
    tables = {
        path: pd.read_csv(path) for folder in folders for path in sorted(folder.glob("*.csv"))
    }
    return {
        f"{path.stem} ({path.parent.name})": FailureData.from_counts(
            table["failures"], table["effort"]
        )
        for path, table in tables.items()
        if "effort" in table
    }


def _release(folder: Path, file: str, first_day: str, weeks: int, shipped: object) -> RealRelease:
    start = date.fromisoformat(first_day)
    found = pd.to_datetime(pd.read_csv(folder / file, usecols=["created"])["created"])
    week = ((found - pd.Timestamp(start)).dt.days // 7).to_numpy()
    data = FailureData.from_counts(
        np.bincount(week, minlength=weeks)[:weeks],
        start_date=start,
        dates=[start + timedelta(weeks=number, days=6) for number in range(weeks)],
    )
    product, _, version = Path(file).stem.rpartition("_")
    return RealRelease(
        product, version, data, date.fromisoformat(shipped) if isinstance(shipped, str) else None
    )
