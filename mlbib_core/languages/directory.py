"""The languages of one run, by tag: babel's, the shipped files and the user's own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.languages import catalogue, cldr
from mlbib_core.languages.catalogue import LanguageListing
from mlbib_core.languages.files.reader import Settings, file_error, read_file, shipped_settings
from mlbib_core.languages.identifiers.tags import normal_tag, private_tag, shorter_tag
from mlbib_core.languages.methods import MARKERS, Method, babel_methods, context_method, polyglossia_method

if TYPE_CHECKING:
    from mlbib_core.languages.identifiers.trie import TernarySearchTree


class Directory:
    """Knows each language's names, ancestors and files. A shipped file is read only when its language is used."""

    def __init__(self, paths: Sequence[str]) -> None:
        self.listings = dict(catalogue.listings())
        self.tags_by_name = {name: each.tag for each in self.listings.values() for name in each.names}
        self._tags_by_code = {code: each.tag for each in self.listings.values() for code in each.codes}
        self.user_files: dict[str, list[Settings]] = {}  # the last one given comes first
        self._parents: dict[str, str] = {}
        for tag in catalogue.shipped_tags().difference(self.listings):
            if "-" not in tag:
                self._list(tag, shipped_settings(tag))
        self._add_user_files([(str(path), read_file(str(path))) for path in paths])

    @cached_property
    def tree(self) -> TernarySearchTree:
        from mlbib_core.languages.identifiers.trie import TernarySearchTree

        return TernarySearchTree(self.tags_by_name)

    def canonical(self, text: str) -> str | None:
        """A well-formed tag in its usual spelling: `ger_at` gives `de-AT`."""
        code, hyphen, rest = (normal_tag(text) or "").partition("-")
        return self._tags_by_code.get(code, code) + hyphen + rest or None

    def exact(self, identifier: str) -> str | None:
        """The tag of a name, or of a code or tag of a known language. A code counts in lower case only."""
        if identifier in self.tags_by_name:
            return self.tags_by_name[identifier]
        tag = self.canonical(identifier) if identifier[:2].islower() else None
        return tag if tag and (tag in self.listings or tag.partition("-")[0] in self.listings) else None

    def files(self, tag: str) -> list[Settings]:
        """The files of this very tag, the user's first."""
        shipped = [shipped_settings(tag)] if tag in catalogue.shipped_tags() else []
        return [*self.user_files.get(tag, ()), *shipped]

    def lineage(self, tag: str) -> tuple[str, ...]:
        tags: list[str] = []
        while tag and tag not in tags:
            tags.append(tag)
            tag = self._parent(tag)
        return tuple(tags)

    def _parent(self, tag: str) -> str:
        if tag in self._parents:
            return self._parents[tag]
        stated = shipped_settings(tag).get("parent") if tag in catalogue.shipped_tags() else None
        return (stated and self.exact(stated)) or _script_of_region(tag) or shorter_tag(tag)

    def methods(self, tag: str) -> list[Method]:
        """The methods of a language, then those of its ancestors."""
        methods: list[Method] = []
        for each in self.lineage(tag):
            listing = self.listings.get(each, LanguageListing(each))
            # A name that only the user's file gives means nothing to babel, unless the language has no other.
            known = catalogue.listings().get(each, LanguageListing(each) if self._parent(each) else listing)
            listed = {
                "babel": babel_methods(known.names),
                "polyglossia": [polyglossia_method(listing.polyglossia)] if listing.polyglossia else [],
                "context": [context_method(listing.context)] if listing.context else [],
            }
            for marker in MARKERS:
                key = f"methods.{marker}"
                methods += next((file[key] for file in self.files(each) if key in file), listed.get(marker, []))
        return list(dict.fromkeys(methods))

    def _add_user_files(self, files: list[tuple[str, Settings]]) -> None:
        """Adds the files in any order: a dialect waits until its parent is known."""
        while files:
            waiting = []
            for path, file in files:
                if "parent" in file and not self.exact(file["parent"]):
                    waiting.append((path, file))
                else:
                    self._add_user_file(path, file)
            if len(waiting) == len(files):
                path, file = waiting[0]
                hint = did_you_mean(file["parent"], set(self.tags_by_name))
                raise file_error(path, "parent", f"unknown language '{file['parent']}'{hint}")
            files = waiting

    def _add_user_file(self, path: str, file: Settings) -> None:
        name, parent = file.get("name", ""), self.exact(file.get("parent", ""))
        tag = self.canonical(file.get("tag", "")) or self.exact(name)
        if not tag and not name:
            raise file_error(path, "name", "is missing: a language file needs a name or a tag")
        if not tag and not parent:
            hint = did_you_mean(name, self.tags_by_name)
            raise file_error(path, "tag", f"is missing: the new language '{name}' needs a tag or a parent{hint}")
        tag = tag or private_tag(parent or "", name)
        for key, names in (("name", [name]), ("aliases", file.get("aliases", ()))):
            for each in names:
                if self.tags_by_name.get(each, tag) != tag:
                    raise file_error(path, key, f"'{each}' already names the language {self.tags_by_name[each]}")
        if parent:
            if tag in self.lineage(parent):
                raise file_error(path, "parent", f"'{file['parent']}' is this language itself or one of its dialects")
            self._parents[tag] = parent
        self.user_files.setdefault(tag, []).insert(0, file)
        self._list(tag, file)

    def _list(self, tag: str, file: Settings) -> None:
        listing = self.listings.get(tag, LanguageListing(tag))
        names = tuple(dict.fromkeys(filter(None, (*listing.names, file.get("name"), *file.get("aliases", ())))))
        self.tags_by_name.update(dict.fromkeys(names, tag))
        self.listings[tag] = listing._replace(
            names=names,
            english_name=file.get("english-name", listing.english_name),
            own_name=file.get("own-name", listing.own_name),
        )


def _script_of_region(tag: str) -> str:
    """`pa-Arab` for `pa-PK`: the language in the script of the tag's region, if that is not its usual one."""
    code = tag[:-3]
    # Of the languages with a file, only Serbian needs CLDR for this, and CLDR is slow to load.
    if not re.fullmatch("[a-z]+-[A-Z]{2}", tag) or (code in catalogue.shipped_tags() and code != "sr"):
        return ""
    script = cldr.likely_script(tag)
    return script and f"{code}-{script}"
