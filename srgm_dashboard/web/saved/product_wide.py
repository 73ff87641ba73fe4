"""The former place of `web.data.product_wide`."""

from srgm_dashboard.web.data.product_wide import keep_titles, set_link_pattern

__all__ = ["keep_titles", "set_link_pattern"]
