"""Releases on disk: an SQLite database, and the JSON export. Nothing here imports Streamlit."""

from srgm_dashboard.store.database import StoreError, ViewerError
from srgm_dashboard.store.parts import Damage
from srgm_dashboard.store.releases import ConflictError, DamagedError, Store
from srgm_dashboard.store.rows import Deleted, Entry, Record, Stored, Version

__all__ = [
    "ConflictError",
    "Damage",
    "DamagedError",
    "Deleted",
    "Entry",
    "Record",
    "Store",
    "StoreError",
    "Stored",
    "Version",
    "ViewerError",
]
