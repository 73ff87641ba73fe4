"""Who gets in, for how long, and who may edit, judged by what the provider says of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

Claims = Mapping[str, Any]
MEMBERSHIPS = ("groups", "roles")
DEFAULT_HOURS = 12.0
_GOOGLE = ("https://accounts.google.com", "accounts.google.com")


@dataclass(frozen=True)
class People:
    emails: frozenset[str] = frozenset()
    domains: frozenset[str] = frozenset()
    groups: frozenset[str] = frozenset()
    roles: frozenset[str] = frozenset()


@dataclass(frozen=True)
class SignIn:
    origin: str
    """The scheme, host and port under which people reach the dashboard, as a browser writes it."""
    editors: People
    viewers: People = People()
    tenant: str | None = None
    """The one Microsoft Entra tenant whose word counts."""
    hours: float = DEFAULT_HOURS

    def refusal(self, claims: Claims) -> str | None:
        """Why the person whom the provider describes may not enter; None if they may."""
        if self.tenant and folded(str(claims.get("tid"))) != self.tenant:
            return "Your account belongs to another organisation than this dashboard's."
        if any(self._matches(self.editors, claims) + self._matches(self.viewers, claims)):
            return None
        reason = self._address_fault(claims) or self._unlisted(claims)
        if self.listed("groups") and _groups_withheld(claims):
            return f"{reason} You are in too many groups for your provider to send them."
        if self.listed("groups") or self.listed("roles"):
            return f"{reason} No group or role of yours gives access."
        return reason

    def may_edit(self, claims: Claims) -> bool:
        """The list that names a person more closely decides; in a tie they edit."""
        # Even an unverified address is reason enough to allow less.
        if self.refusal(claims) or folded(str(claims.get("email"))) in self.viewers.emails:
            return False
        by_address, by_membership, _ = editor = self._matches(self.editors, claims)
        if self.viewers.groups and _groups_withheld(claims) and not (by_address or by_membership):
            return False
        return any(editor) and editor.index(True) <= self._closeness(self.viewers, claims)

    def ends(self, claims: Claims) -> float:
        """When this sign-in runs out, in Unix time. One of unknown age has run out."""
        issued = claims.get("iat")
        return issued + 3600 * self.hours if isinstance(issued, int | float) else 0.0

    def listed(self, kind: str) -> frozenset[str]:
        """The entries of one kind, such as "groups", for editors and viewers together."""
        return getattr(self.editors, kind) | getattr(self.viewers, kind)

    def name(self, claims: Claims) -> str:
        """What to call this person. An address that nobody has verified is not passed on."""
        if not self._address_fault(claims):
            return claims["email"]
        return str(claims.get("name") or claims.get("sub") or "Unnamed")

    def _closeness(self, people: People, claims: Claims) -> int:
        return (*self._matches(people, claims), True).index(True)

    def _matches(self, people: People, claims: Claims) -> tuple[bool, bool, bool]:
        """Whether the list names this person by address, by group or role, and by domain."""
        member = any(getattr(people, kind) & memberships(claims, kind) for kind in MEMBERSHIPS)
        if self._address_fault(claims):
            return False, member, False
        address = folded(claims["email"])
        in_domain = _domain(claims) in people.domains and self._managed(claims)
        return address in people.emails, member, in_domain

    def _address_fault(self, claims: Claims) -> str | None:
        email = claims.get("email")
        if not isinstance(email, str) or "@" not in email:
            return "Your sign-in provider gave no e-mail address."
        flag = "xms_edov" if self.tenant else "email_verified"
        # Some providers send the flag as text.
        if str(claims.get(flag)).lower() in (("true", "1") if self.tenant else ("true",)):
            return None
        fault = f"Your sign-in provider has not verified the address {email}."
        if flag in claims:
            return fault
        if "tid" in claims and not self.tenant:
            return f"{fault} For Microsoft Entra ID, the dashboard's settings must name the tenant."
        return f"{fault} It sent no {flag} claim."

    def _managed(self, claims: Claims) -> bool:
        """A private Google account can have a verified company address, and outlive the job."""
        if claims.get("iss") not in _GOOGLE or _domain(claims) == "gmail.com":
            return True
        return folded(str(claims.get("hd", ""))) in self.listed("domains")

    def _unlisted(self, claims: Claims) -> str:
        email = claims["email"]
        if _domain(claims) in self.listed("domains"):
            return f"The Google account {email} is not managed by your organisation."
        return f"{email} is not on this dashboard's list. Ask whoever runs it to add you."


def memberships(claims: Claims, kind: str) -> set[str]:
    """A person's groups or roles. A single one may come as text."""
    value = claims.get(kind)
    entries = value if isinstance(value, list | tuple) else [value]
    return {entry for entry in entries if isinstance(entry, str)}


def folded(text: str) -> str:
    """Only ASCII is folded: the Kelvin sign's lower case would pass for another person's k."""
    return re.sub("[A-Z]", lambda letter: letter[0].lower(), text)


def _domain(claims: Claims) -> str:
    return folded(claims["email"]).partition("@")[2]


def _groups_withheld(claims: Claims) -> bool:
    """Beyond 200 groups, Entra sends a pointer in their place."""
    return "groups" in (claims.get("_claim_names") or ())
