"""Word lists, kept in reading/words/ with a folder for each subject and a file for each language.

A list is one text with commas between its words. Case, accents and punctuation do not matter.
A word that ends in * also matches longer words; Chinese, Japanese and Korean words match anywhere.
"""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import cached_property, lru_cache
from importlib import resources

_LONGEST_HEADER = 120


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Lower case words without accents or punctuation: "createdAt" is "created at"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:_LONGEST_HEADER])
    letters = unicodedata.normalize("NFKD", spaced.casefold())
    bare = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return " ".join(re.findall(r"[^\W_]+|[#%]", bare.replace("ł", "l").replace("ı", "i")))


class Words:
    def __init__(self, listing: str) -> None:
        self._words = [word for entry in listing.split(",") if (word := entry.strip())]

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        spaced: list[str] = []
        unspaced: list[str] = []
        for word in dict.fromkeys(self._words):
            stem = re.escape(fold(word)) + (r"\w*" if word.endswith("*") else "")
            (unspaced if word[0] >= "\u3000" else spaced).append(stem)
        whole = [rf"(?<!\w)(?:{'|'.join(spaced)})(?!\w)"] if spaced else []
        return re.compile("|".join(whole + unspaced))

    def within(self, text: str) -> bool:
        return self.pattern.search(fold(text)) is not None

    def equal(self, text: str) -> bool:
        return self.pattern.fullmatch(fold(text)) is not None


def load(subject: str) -> dict[str, Words]:
    """Each list of a subject, with the words of all languages together."""
    listings = defaultdict(list)
    folder = resources.files("srgm_core.reading") / "words" / subject
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for name, listing in tomllib.loads(file.read_text(encoding="utf-8")).items():
                listings[name].append(listing)
    return {name: Words(",".join(parts)) for name, parts in listings.items()}
