"""Named tuples and data classes that are quick to define.

The standard ones compile each annotation and method as their module is imported, which took a quarter of a short run.
Modules that every run imports use these instead. Type checkers take them for the standard ones.
"""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, Self, dataclass_transform

if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:

    class _NamedTupleType(type):
        def __new__(cls, name, bases, body):
            if not bases:
                return super().__new__(cls, name, bases, body)
            names = body["__annotations__"]  # which `from __future__ import annotations` leaves there
            made = namedtuple(name, names, defaults=[body.pop(each) for each in names if each in body])
            for attribute, value in body.items():
                setattr(made, attribute, value)
            return made

    class NamedTuple(metaclass=_NamedTupleType):
        pass


_REQUIRED: Any = object()


class RecordField(NamedTuple):
    """A record's field, as `dataclasses.field` describes one."""

    default: Any = _REQUIRED
    default_factory: Callable[[], object] = _REQUIRED
    init: bool = True
    metadata: Mapping[str, Any] = {}


def field(**description: Any) -> Any:
    return RecordField(**description)


class _WithFields:
    record_fields: ClassVar[Mapping[str, RecordField]] = {}  # those that the constructor takes

    def __init_subclass__(cls) -> None:
        cls.record_fields = fields = dict(cls.record_fields)
        for name in cls.__annotations__:
            stated = vars(cls).get(name, _REQUIRED)
            described = stated if isinstance(stated, RecordField) else RecordField(stated)
            if described.init:
                fields[name] = described
            if described.default is not _REQUIRED:
                setattr(cls, name, described.default)
            elif stated is described:
                delattr(cls, name)

    def __init__(self, *values: object, **named: object) -> None:
        fields, given = self.record_fields, len(values) + len(named)
        named.update(zip(fields, values, strict=False))
        if len(named) != given:
            raise TypeError(f"{type(self).__name__}() got too many arguments")
        for name, (default, factory, _, _) in fields.items():
            value = named.pop(name, default)
            if value is _REQUIRED and factory is _REQUIRED:
                raise TypeError(f"{type(self).__name__}() needs the argument {name!r}")
            object.__setattr__(self, name, factory() if value is _REQUIRED else value)
        if named:
            raise TypeError(f"{type(self).__name__}() got an unexpected keyword argument {min(named)!r}")


@dataclass_transform(eq_default=False, field_specifiers=(field,))
class Record(_WithFields):
    """A data class whose instances are equal only to themselves."""


@cache
def _as_dataclass(record: type[_WithFields]) -> type:
    import dataclasses
    import inspect

    def standard(described: RecordField) -> Any:
        stated = {key: value for key, value in described._asdict().items() if value is not _REQUIRED}
        return dataclasses.field(**stated)

    types = {name: kind for base in record.__mro__[::-1] for name, kind in inspect.get_annotations(base).items()}
    fields = [(name, types[name], standard(each)) for name, each in record.record_fields.items()]
    made = dataclasses.make_dataclass(record.__name__, fields, frozen=True, kw_only=True)
    made.__signature__ = inspect.signature(made)  # type: ignore[attr-defined]
    return made


class _OfDataclass:
    """An attribute of the equivalent standard data class, which is made when someone asks."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(_as_dataclass(owner), self._name)


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(field,))
class FrozenRecord(_WithFields):
    """A frozen data class that takes keywords. The functions of `dataclasses` accept it."""

    if not TYPE_CHECKING:
        __dataclass_fields__ = _OfDataclass()
        __dataclass_params__ = _OfDataclass()
        __signature__ = _OfDataclass()

    def __init__(self, **named: object) -> None:
        super().__init__(**named)
        self.__post_init__()

    def __post_init__(self) -> None:
        pass

    def _values(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in self.record_fields}

    def __replace__(self, **changes: object) -> Self:
        return type(self)(**self._values() | changes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FrozenRecord) and type(other) is type(self) and self._values() == other._values()

    def __hash__(self) -> int:
        return hash(tuple(self._values().values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._values().items())})"

    def __delattr__(self, name: str) -> None:
        from dataclasses import FrozenInstanceError

        raise FrozenInstanceError(f"cannot change the field {name!r}")

    if not TYPE_CHECKING:

        def __setattr__(self, name, value):
            self.__delattr__(name)


if TYPE_CHECKING:
    from dataclasses import replace as replace
else:

    def replace(record, /, **changes):
        """A copy of a frozen record, with these changes."""
        return record.__replace__(**changes)
