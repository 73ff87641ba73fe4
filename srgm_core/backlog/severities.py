"""The former path of `srgm_core.data.severities`."""

from srgm_core.data.severities import (
    and_worse,
    is_numbered,
    is_unset,
    plain,
    rank,
    reach_the_bottom,
    serious,
    unused_levels,
    word_of,
    word_rank,
    worst_first,
)

__all__ = [
    "and_worse",
    "is_numbered",
    "is_unset",
    "plain",
    "rank",
    "reach_the_bottom",
    "serious",
    "unused_levels",
    "word_of",
    "word_rank",
    "worst_first",
]
