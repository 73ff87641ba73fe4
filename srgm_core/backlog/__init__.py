"""Open bugs: how many there are, and how many there will be. See docs/open-bugs.md."""

from srgm_core.backlog.futures import Backlog, backlog_of
from srgm_core.backlog.ledger import Ledger, ledger_of
from srgm_core.backlog.scope import Scope
from srgm_core.data.severities import and_worse, worst_first

__all__ = ["Backlog", "Ledger", "Scope", "and_worse", "backlog_of", "ledger_of", "worst_first"]
