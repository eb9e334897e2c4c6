"""The quick records behave as the standard library's do."""

from __future__ import annotations

import copy
import dataclasses
import inspect
import pickle

import pytest

from mlbib_core import Options
from mlbib_core.base.records import NamedTuple, Record, field


class Lock(NamedTuple):
    """A lock."""

    name: str
    gates: int = 2

    @property
    def is_staircase(self):
        return self.gates > 2


class Canal(Record):
    name: str
    locks: list[Lock] = field(default_factory=list)
    summit: Lock = field(init=False)


def test_a_named_tuple_keeps_its_defaults_methods_and_home():
    assert Lock("Bingley") == ("Bingley", 2)
    assert Lock("Bingley")._replace(gates=6).is_staircase
    assert (Lock.__doc__, Lock.__module__, list(Lock.__annotations__)) == ("A lock.", __name__, ["name", "gates"])


def test_a_record_has_defaults_of_its_own_and_lacks_what_is_not_yet_set():
    first, second = Canal("Aire"), Canal(name="Aire")
    first.locks.append(Lock("Bingley"))
    assert second.locks == [] and not hasattr(first, "summit")


@pytest.mark.parametrize(
    "call",
    [Canal, lambda: Canal("a", [], 1), lambda: Canal("a", name="b"), lambda: Options(stile="x"), lambda: Options("x")],
)
def test_wrong_arguments_are_refused(call):
    with pytest.raises(TypeError):
        call()


def test_options_are_a_frozen_data_class():
    options = Options(style="alpha", omit="url")
    assert dataclasses.replace(options, lang="de") == Options(style="alpha", omit=["url"], lang="de") != options
    assert Options(**dataclasses.asdict(options)) == copy.deepcopy(options) == pickle.loads(pickle.dumps(options))
    assert [each.name for each in dataclasses.fields(options)] == list(inspect.signature(Options).parameters)
    assert "style='alpha'" in repr(options) and Options.style == "plain"
    with pytest.raises(dataclasses.FrozenInstanceError):
        options.style = "plain"


def test_a_data_class_may_extend_the_options():
    @dataclasses.dataclass(frozen=True, kw_only=True)
    class HouseOptions(Options):
        house: str = "Quay"

    options = dataclasses.replace(HouseOptions(omit="url"), house="Weir")
    assert (options.house, options.omit) == ("Weir", ("url",))
