"""Runs a compiled style with libxslt."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from lxml import etree

from mlbib_core.base.diagnostics import NOWHERE, Location, MlbibError
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.model.schema import NAME_FIELDS, with_role
from mlbib_core.model.value import NamesValue
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl.marking import written_with_marks
from mlbib_core.styles.bbl.reader import WrittenReference, rendering
from mlbib_core.styles.nbst.compiler import XsltCompiler
from mlbib_core.styles.nbst.functions import Functions
from mlbib_core.styles.nbst.grammar import Checker
from mlbib_core.styles.nbst.runtime import Runtime
from mlbib_core.styles.nbst.source import StyleSource
from mlbib_core.styles.nbst.stylesheet import FUNCTIONS_NAMESPACE
from mlbib_core.styles.nbst.tree import Tree
from mlbib_core.styles.nbst.visible_fields import visible_fields
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.wording.names import with_listed_names
from mlbib_core.wording.roles import stated_role, with_role_named

_CREDITED = with_role("editor", "helper", "commentary", "supplement")[1:]
_OF_ROLES = frozenset({"editortype", *_CREDITED})
_LABELLED = lazy_pattern(r"\\bibitem\s*(?:\[|\Z)|\\harvarditem")
_ENDLESS = lazy_pattern("infinite template recursion|maxTemplate|Recursion limit")
_CIRCULAR = lazy_pattern(r"Recursive definition of v\.(\S+)")
_NOT_NODES = lazy_pattern("Invalid type|not evaluate to a node set")


class NbstStyle(Style):
    """An `.nbst` file as a style. `files` are that file and its includes."""

    def __init__(self, path: str) -> None:
        self._source = source = StyleSource(path)
        Checker(source).check()
        self._visible = visible_fields(source)
        self.files = source.files
        self.own_words: frozenset[str] = frozenset()  # those such as `\bbland` that a LaTeX document defines
        nodes = [node for declaration in source.declarations for node in declaration.node.descendants()]
        texts = (text for node in nodes for text in (*node.content, node.get("select")) if isinstance(text, str))
        self.numeric = not any(map(_LABELLED.search, texts))
        self.sorts = any(node.name == "sort" for node in nodes)

    def render(self, job: Job) -> Rendering:
        job.report.extend(self._source.report)
        write = partial(self._written, XsltCompiler(self._source, job.languages, job.language))
        if not job.works:
            return rendering([], job)
        uncredited: dict[str, tuple[Work, list[str]]] = {}
        if job.options.compatibility.reads_habits:
            job, uncredited = self._without_unknown_roles(job)
        # A style may print a name part by part, so what the list adds to names goes by their marks.
        listed = {key: work.with_marks() for key, work in job.works.items() if self._adds_to_names(work)}
        written = written_with_marks(replace(job, works={**job.works, **listed}), write)
        written = [
            item._replace(text=with_listed_names(item.text, item.work)) if item.work.key in listed else item
            for item in written
        ]
        if uncredited:
            from mlbib_core.wording.statements import with_statements

            written = [
                item._replace(text=with_statements(item.text, *uncredited[item.work.key]))
                if item.work.key in uncredited
                else item
                for item in written
            ]
        return rendering(written, job)

    def _without_unknown_roles(self, job: Job) -> tuple[Job, dict[str, tuple[Work, list[str]]]]:
        """The job without the people whom the style would call editors; and by key, those who must end a reference."""
        views, uncredited = dict(job.works), {}
        for key, work in job.works.items():
            if _OF_ROLES.isdisjoint(work.fields):
                continue
            fields = [name for name in _CREDITED if work.has(name) and not self._visible.includes(name)]
            is_miscalled = stated_role(work, "editor") != "editor" and not self._visible.includes("editortype")
            if is_miscalled and work.has("editor") and work.has("author"):
                views[key], fields = work.with_fields({"editor": None}), ["editor", *fields]
            elif is_miscalled and work.has("editor"):
                views[key] = work.with_fields({"editor": None, "author": NamesValue(with_role_named(work, "editor"))})
            uncredited[key] = (work, fields)
        return replace(job, works=views) if uncredited else job, uncredited

    def _adds_to_names(self, work: Work) -> bool:
        fields = filter(self._visible.includes, NAME_FIELDS.intersection(work.fields))
        everyone = (name for people in map(work.names, fields) for name in (*people.names, *people.collaborators))
        return any(name.highlighted or name.beside for name in everyone) or bool(
            work.original and self._adds_to_names(work.original)
        )

    def _written(self, compiler: XsltCompiler, job: Job) -> list[WrittenReference]:
        written, runtime = self._run(compiler, job, job.works.values())
        # A reference's language chooses among its switches, and `use-language` tells it only once the style has run.
        moved = {work.key: work for work, _, _ in written if work is not job.works[work.key]}
        if any(work.has_switch() for work in moved.values()):
            written, runtime = self._run(compiler, job, (dict(job.works) | moved).values())
        job.report.extend(runtime.warnings)
        return written

    def _run(self, compiler: XsltCompiler, job: Job, works: Iterable[Work]) -> tuple[list[WrittenReference], Runtime]:
        locations = compiler.sheet.locations
        tree = Tree(works, job.works, job.languages, self._visible)
        runtime = Runtime(job, tree, compiler.rules, locations)
        transform = None
        try:
            transform = etree.XSLT(
                compiler.sheet.root,
                extensions=_extensions(runtime, Functions(runtime, os.path.dirname(self.files[0]))),
                access_control=etree.XSLTAccessControl.DENY_ALL,  # type: ignore[attr-defined]
                regexp=False,
            )
            output = str(transform(tree.root))
        except (etree.XSLTError, etree.XPathError, MlbibError) as error:
            log = list(getattr(transform or error, "error_log", ()))
            sites = [entry.line for entry in log if 0 < entry.line < len(locations)]
            raise _fault(
                error, [entry.message for entry in log], locations[sites[0] if sites else runtime.site]
            ) from None
        return runtime.reader.references(output, self.files[0], self.own_words), runtime


def _extensions(*providers: object) -> dict[tuple[str, str], object]:
    """Each public method as an XPath function. lxml passes a context first, which none of them needs."""

    def function(method: object) -> object:
        return lambda _, *arguments: method(*arguments)  # type: ignore[operator]

    return {
        (FUNCTIONS_NAMESPACE, name.replace("_", "-")): function(getattr(provider, name))
        for provider in providers
        for name in vars(type(provider))
        if not name.startswith("_")
    }


def _fault(error: Exception, messages: list[str], where: Location) -> MlbibError:
    """libxslt's complaint in the style's terms."""
    if isinstance(error, MlbibError):
        code, message, location, key, *_ = error.diagnostic
        return MlbibError(code, message, where if location == NOWHERE else location, key)
    log = "\n".join(messages)
    if _ENDLESS.search(log):
        return MlbibError("limit", "the recursion here is endless, or deeper than the limit of 3000 levels", where)
    if circular := _CIRCULAR.search(log):
        return MlbibError("bad-style", f"the recursion is endless: ${circular[1]} is defined by itself", where)
    if _NOT_NODES.search(log):
        return MlbibError("bad-style", "a variable that holds no nodes is used where nodes are needed", where)
    causes = (message for message in messages if not message.startswith(("runtime error", "compilation error")))
    return MlbibError("bad-style", f"the style fails here: {next(causes, str(error))}", where)
