"""What stands above the chart on every analysis page."""

from collections.abc import Iterable

from srgm_dashboard.release import Release
from srgm_dashboard.web import elements


def warn(release: Release, reasons: Iterable[str] = ()) -> None:
    """One warning: any open question about the file, and then the page's own `reasons`."""
    texts = list(reasons)
    if release.doubts:
        texts.insert(0, f"This is still open on the Data page: {release.doubts[0]}")
    if not texts:
        return
    # A look back already has the page's one banner.
    if release.looks_back:
        elements.plain(" ".join(texts))
    else:
        elements.notice(" ".join(texts), "warning")
