"""The domains that hold the roles, and the records of all pages."""

from __future__ import annotations

from collections.abc import Set
from typing import TYPE_CHECKING, Any, ClassVar, cast

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.builders import Builder
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment

from .records import PLACE, PageRecords
from .roles import CITE_ROLES, FOOTCITE_ROLES, CiteRole

if TYPE_CHECKING:
    from .output import Output


class CiteDomain(Domain):
    name = "cite"
    label = "Citations"
    roles = {role: CiteRole() for role in CITE_ROLES}  # noqa: RUF012 (Sphinx declares it an instance variable)
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}, "digests": {}}

    # This build's results. Sphinx pickles a domain's `data` only.
    output: Output | None = None

    @property
    def pages(self) -> dict[str, PageRecords]:
        return cast(dict[str, PageRecords], self.data["pages"])

    @property
    def digests(self) -> dict[str, dict[str, str]]:
        """For each output folder, a digest of what each page there has been given."""
        return cast(dict[str, dict[str, str]], self.data["digests"])

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        self.pages.update({name: page for name, page in otherdata["pages"].items() if name in docnames})

    def resolve_any_xref(
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        target: str,
        node: pending_xref,
        contnode: nodes.Element,
    ) -> list[tuple[str, Any]]:
        if self.output is None or PLACE not in node or not (citation := self.output.citation(node[PLACE])):
            return []
        return [("cite:p", self.output.citation_node(citation, env.docname))]


class FootCiteDomain(Domain):
    name = "footcite"
    label = "Footnote citations"
    roles = {role: CiteRole() for role in FOOTCITE_ROLES}  # noqa: RUF012

    def merge_domaindata(self, docnames: Set[str], otherdata: dict[str, Any]) -> None:
        """Its citations are recorded with the others."""

    def resolve_any_xref(self, *arguments: Any, **keywords: Any) -> list[tuple[str, Any]]:
        return []


def cite_domain(env: BuildEnvironment) -> CiteDomain:
    return cast(CiteDomain, env.get_domain(CiteDomain.name))
