"""The hosts' interface: citations, lists and pages in; citations, references, links and diagnostics out."""

from mlbib_core.processor.facade import ListRequest, Processor, Result

__all__ = ["ListRequest", "Processor", "Result"]
