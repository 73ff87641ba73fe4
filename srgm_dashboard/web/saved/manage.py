"""The former place of `web.data.manage_tab`."""

from srgm_dashboard.web.data.manage_tab import show

__all__ = ["show"]
