"""The settings of `conf.py`, under mlbib's names and under sphinxcontrib-bibtex's."""

from __future__ import annotations

import os
from collections.abc import Callable
from types import ModuleType
from typing import Literal, NamedTuple

from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.config import Config

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.option_values import parse_flag
from mlbib_core.base.options import DECLARED, Default, Options, updated

_PREFIX = "mlbib_"
_NEVER = 10**9 - 1
_OWN = ("bibfiles", "brackets", "previews")
_ID_FIELDS = {
    "bibtex_cite_id": ("bibliography_count", "key"),
    "bibtex_footcite_id": ("footbibliography_count", "key"),
    "bibtex_bibliography_id": ("bibliography_count",),
    "bibtex_footbibliography_id": ("footbibliography_count",),
}
_DEFAULTS: dict[str, object] = {
    "bibtex_bibfiles": None,
    "bibtex_default_style": Default("alpha"),
    "bibtex_encoding": "utf-8-sig",
    "bibtex_reference_style": "",
    "bibtex_foot_reference_style": "foot",
    "bibtex_tooltips": True,
    "bibtex_tooltips_style": "",
    **dict.fromkeys(_ID_FIELDS, ""),
    **{_PREFIX + name: None for name in (*_OWN, *(option.attribute for option in DECLARED))},
}
_HEADERS = ("bibtex_bibliography_header", "bibtex_footbibliography_header")
SETTINGS = (*_DEFAULTS, *_HEADERS)


def declare_settings(app: Sphinx) -> None:
    # Only the headers affect reading. After any other change, the pages whose output differs are written again.
    groups: dict[Literal["", "env"], dict[str, object]] = {"": _DEFAULTS, "env": dict.fromkeys(_HEADERS, "")}
    for rebuild, defaults in groups.items():
        for name, default in defaults.items():
            app.add_config_value(name, default, rebuild, types=[str] if isinstance(default, Default) else ())


class Settings(NamedTuple):
    """The checked settings of a project."""

    files: tuple[str, ...]
    options: Options
    make_id: Callable[[str, int, str], str]  # from a template's setting, the directive's count and the key


def read_settings(config: Config, confdir: str, srcdir: str) -> Settings:
    """Raises an error for the first setting that is wrong."""
    # sphinxcontrib-bibtex's default means UTF-8 with or without a mark, which detection covers.
    encoding = "" if config.bibtex_encoding in ("utf-8-sig", None) else config.bibtex_encoding
    folders = tuple(dict.fromkeys((confdir, srcdir)))
    options = Options(style=config.bibtex_default_style, encoding=encoding, lang=config.language, search_path=folders)
    stated = stated_options(config)
    stated = _presets_defaults(updated(options, stated, _PREFIX, _OWN)) | stated
    _previews_flag(config)
    return Settings(
        files=tuple(os.path.realpath(os.path.join(confdir, os.path.expanduser(name))) for name in _files(config)),
        options=updated(options, stated, _PREFIX, _OWN),
        make_id=_id_maker(config),
    )


def _presets_defaults(options: Options) -> dict[str, object]:
    """The defaults that a preset changes in Sphinx alone."""
    values: dict[str, object] = {}
    if options.compatibility.lists_only_cited:
        values |= {"min_crossrefs": _NEVER, "min_translations": _NEVER}
    is_csl = options.style.startswith("csl:") or options.style.endswith(".csl")
    if options.compatibility.assumes_english and not is_csl:
        values |= {"citation_language": "english", "default_language": "english"}
    return {_PREFIX + name: value for name, value in values.items()}


def shows_previews(builder: Builder) -> bool:
    """Whether the pages get previews. An e-book cannot run the script."""
    try:
        return _previews_flag(builder.config) and builder.format == "html" and builder.name != "epub"
    except MlbibError:  # `read_settings` reports it
        return False


def _previews_flag(config: Config) -> bool:
    try:
        return parse_flag(config.mlbib_previews or False)
    except ValueError as error:
        raise MlbibError("bad-option", f"mlbib_previews {error}") from None


def _files(config: Config) -> list[str]:
    stated = config.bibtex_bibfiles if config.mlbib_bibfiles is None else config.mlbib_bibfiles
    try:
        if isinstance(stated, str):  # as from -D
            return [name.strip() for name in stated.split(",") if name.strip()]
        return [os.fspath(name) for name in ([stated] if isinstance(stated, os.PathLike) else stated or ())]
    except TypeError:
        raise MlbibError("bad-option", f"mlbib_bibfiles takes a list of file names, not {stated!r}") from None


def stated_options(config: Config) -> dict[str, object]:
    """All `mlbib_` names of conf.py and the command line, the misspelt ones too, which Sphinx would pass over."""
    typed = {**config._raw_config, **{name.partition(".")[0]: "" for name in config.overrides}}
    misspelt = {
        name: value
        for name, value in typed.items()
        if name.startswith(_PREFIX) and name not in _DEFAULTS and not (callable(value) or isinstance(value, ModuleType))
    }
    names = (_PREFIX + option.attribute for option in DECLARED)
    return misspelt | {name: config[name] for name in names if config[name] is not None}


def _id_maker(config: Config) -> Callable[[str, int, str], str]:
    def make_id(setting: str, count: int, key: str) -> str:
        fields = _ID_FIELDS[setting]
        try:
            return str(config[setting] or "").format_map(dict(zip(fields, (count, key), strict=False)))
        except (AttributeError, LookupError, TypeError, ValueError):
            allowed = " and ".join(f"{{{field}}}" for field in fields)
            raise MlbibError("bad-option", f"{setting} may hold only {allowed}, not '{config[setting]}'") from None

    for setting in _ID_FIELDS:
        make_id(setting, 1, "key")
    return make_id
