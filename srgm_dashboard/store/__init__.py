"""Releases on disk: an SQLite database, and the JSON export. Nothing here imports Streamlit."""

from srgm_dashboard.store.database import StoreError, ViewerError
from srgm_dashboard.store.releases import ConflictError, DamagedError, Store
from srgm_dashboard.store.rows import Entry, Stored, Version

__all__ = [
    "ConflictError",
    "DamagedError",
    "Entry",
    "Store",
    "StoreError",
    "Stored",
    "Version",
    "ViewerError",
]
