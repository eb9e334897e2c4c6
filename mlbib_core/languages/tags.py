"""BCP 47 language tags."""

from __future__ import annotations

import re

UNDETERMINED = "und"
_TAG = re.compile(
    r"""(?P<language>[a-z]{2,3})
        (?:-(?P<script>[a-z]{4}))?
        (?:-(?P<region>[a-z]{2}|[0-9]{3}))?
        (?P<rest>(?:-(?:[a-z0-9]{5,8}|[0-9][a-z0-9]{3})){0,4}(?:-[a-z](?:-[a-z0-9]{2,8}){1,8}){0,4})""",
    re.VERBOSE,
)


def normal_tag(text: str) -> str | None:
    """The tag in its usual letter case and with hyphens (`de_at` gives `de-AT`), or None if it is ill-formed."""
    match = _TAG.fullmatch(text.replace("_", "-").lower())
    if not match:
        return None
    language, script, region, rest = match.groups("")
    region = "GB" if region == "uk" else region.upper()  # a common slip
    return "-".join(filter(None, (language, script.title(), region))) + rest


def shorter_tag(tag: str) -> str:
    """The tag without its last subtag or its extensions; nothing for a bare language."""
    extension = re.search(r"-[a-z]-", tag)
    return tag[: extension.start()] if extension else tag.rpartition("-")[0]


def script_subtag(tag: str) -> str:
    """The script that a normal tag names, if it does."""
    match = re.match(r"[a-z]+-([A-Z][a-z]{3})\b", tag)
    return match[1] if match else ""


def private_tag(parent: str, name: str) -> str:
    """A tag for a dialect that has none: `en-x-myengl`."""
    letters = re.sub(r"[^a-z0-9]", "", name.lower())
    subtags = "-".join(letters[start : start + 8].ljust(2, "0") for start in range(0, len(letters), 8))
    return f"{parent}-{subtags}" if "-x-" in parent else f"{parent}-x-{subtags}"
