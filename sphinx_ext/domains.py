"""The domains that hold the roles, and the records of all pages."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Set
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, cast

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.builders import Builder
from sphinx.domains import Domain, ObjType
from sphinx.environment import BuildEnvironment
from sphinx.locale import _

from mlbib_core.base.diagnostics import Diagnostic

from .records import PLACE, PageRecords
from .roles import CITE_ROLES, FOOTCITE_ROLES, CiteRole

if TYPE_CHECKING:
    from .writing.output import Output


class LastBuild(NamedTuple):
    """What the environment remembers of the last build into one folder."""

    inputs: str  # a digest of what it depended on …
    paths: Sequence[str]  # … with these files and folders
    diagnostics: Sequence[Diagnostic]
    headings: Sequence[str]  # the citations in titles and captions
    pages: Mapping[str, str]  # a digest of what each page was given


class CiteDomain(Domain):
    """The `cite` roles. Its data are the records of all pages."""

    name = "cite"
    label = "Citations"
    roles = {role: CiteRole() for role in CITE_ROLES}  # noqa: RUF012 (Sphinx declares it an instance variable)
    object_types = {"citation": ObjType(_("citation"), *CITE_ROLES, searchprio=-1)}  # noqa: RUF012
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}, "builds": {}, "headings": []}

    # Sphinx pickles a domain's `data` only.
    _output: Callable[[], Output] | None = None

    @property
    def output(self) -> Output | None:
        """This build's results."""
        return self._output() if self._output else None

    def defer_output(self, make: Callable[[], Output]) -> None:
        """Have the results made when they are first needed."""
        self._output = cache(make)

    @property
    def pages(self) -> dict[str, PageRecords]:
        return cast(dict[str, PageRecords], self.data["pages"])

    @property
    def builds(self) -> dict[str, LastBuild]:
        return cast(dict[str, LastBuild], self.data["builds"])

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        self.pages.update({name: page for name, page in otherdata["pages"].items() if name in docnames})

    def resolve_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> Any:
        """`contnode` holds a finished link. Extensions such as sphinx-hoverxref override this method to change it."""
        return contnode

    def resolve_any_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> list[tuple[str, Any]]:
        if PLACE not in node or self.output is None or not (citation := self.output.citation(node[PLACE])):
            return []
        return [("cite:p", self.output.citation_node(citation, env.docname))]


class FootCiteDomain(Domain):
    """The `footcite` roles."""

    name = "footcite"
    label = "Footnote citations"
    roles = {role: CiteRole() for role in FOOTCITE_ROLES}  # noqa: RUF012

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        """Its citations are recorded with the others."""

    def resolve_any_xref(self, *arguments: Any, **keywords: Any) -> list[tuple[str, Any]]:
        return []


def cite_domain(env: BuildEnvironment) -> CiteDomain:
    return cast(CiteDomain, env.get_domain(CiteDomain.name))
