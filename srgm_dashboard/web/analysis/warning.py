"""The one warning that an analysis page may show above its chart."""

from collections.abc import Iterable

from srgm_dashboard.release import Release
from srgm_dashboard.web import elements


def show(release: Release, reasons: Iterable[str] = ()) -> None:
    """Any open question about the file comes first, and then the page's own `reasons`."""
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
