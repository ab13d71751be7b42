"""A study's settings, declared once. The Input sheet, its checks, --set, the help and the docs all come from here."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from .doubts import Doubt, Given
from .kinds import Choice, Kind

# Values by key. A setting that is blank, or that does not apply, is None.
Settings = Mapping[str, Any]


@dataclass(frozen=True)
class When:
    """A condition: that an earlier setting has one of these values. An unused value is warned of."""

    key: str
    values: tuple[str, ...]


@dataclass(frozen=True)
class Setting:
    """A blank takes `default`. With no default it is a fault, unless the setting is optional."""

    key: str
    label: str
    kind: Kind
    hint: str
    default: Any = None
    optional: bool = False
    when: When | None = None
    follows: str | None = None  # a blank takes this setting's value
    other_keys: tuple[str, ...] = ()  # that --set also takes
    alternative: int = 0  # which column of a side-by-side section holds it
    doubt: Callable[[Given], Doubt | None] | None = None  # one of `slips`


@dataclass(frozen=True)
class Section:
    """Settings under a heading. With `alternatives`, they repeat side by side under the keys key, key_2, key_3..."""

    title: str
    settings: tuple[Setting, ...]
    alternatives: tuple[str, ...] = ()
    is_about_reading: bool = False

    def each(self) -> Iterator[Setting]:
        yield from self.settings
        for index, heading in enumerate(self.alternatives[1:], 1):
            for setting in self.settings:
                yield replace(
                    setting,
                    key=alternative_key(setting.key, index),
                    label=f"{setting.label} of {heading.lower()}",
                    when=setting.when and replace(setting.when, key=alternative_key(setting.when.key, index)),
                    follows=setting.key if isinstance(setting.kind, Choice) else None,
                    alternative=index,
                )


def alternative_key(key: str, index: int) -> str:
    return f"{key}_{index + 1}" if index else key


def _no_conflicts(settings: Settings) -> Iterator[tuple[str, str]]:
    return iter(())


@dataclass(frozen=True)
class Form:
    """`conflicts` yields a key and a message for each setting that is at odds with another."""

    sections: tuple[Section, ...]
    conflicts: Callable[[Settings], Iterator[tuple[str, str]]] = _no_conflicts

    @cached_property
    def settings(self) -> dict[str, Setting]:
        return {setting.key: setting for section in self.sections for setting in section.each()}
