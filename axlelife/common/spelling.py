"""Matching the names that people type to the names that we know."""

import difflib
import re
from collections.abc import Iterable


def folded(name: str) -> str:
    """The name without letter case, spaces, hyphens or underscores."""
    return re.sub(r"[\s_\-‐‑–]+", "", name.casefold())


def same_name(name: str, known: Iterable[str]) -> str | None:
    """The known name that differs from `name` only in letter case or word separators."""
    return next((other for other in known if folded(other) == folded(name)), None)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` most likely misspells or shortens."""
    by_fold = {folded(other): other for other in known}
    close = difflib.get_close_matches(folded(name), by_fold, n=1, cutoff=0.7)
    close = close or [fold for fold in by_fold if len(name) > 3 and folded(name) in fold]
    return by_fold[close[0]] if close else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    guess = nearest(name, names)
    return f"Did you mean '{guess}'?" if guess else f"Choose from: {', '.join(names)}."
