"""The former place of `present.open_bugs.changes`."""

from srgm_dashboard.present.open_bugs.changes import moves, new_keys, table, vanished

__all__ = ["moves", "new_keys", "table", "vanished"]
