"""A message as a workbook shows it. There a setting is known by its label, and a choice by its words."""

import re

from .choice_labels import label_of
from .form import Form, Setting, Settings
from .kinds import Choice
from .words import listed, typed

# What stands in quotes is the user's own text, or is to be typed as it is.
_QUOTED = re.compile(r'("[^"]*")')
# A key of one word, such as "columns", is taken for a key only where the user is told to change it.
_TOLD_TO = r"\b(?:[Ss]et|[Cc]lear|Lower|Raise|or lower|or raise) "


def in_sheet_words(message: str, form: Form | None) -> str:
    if form is None:
        return message
    parts = _QUOTED.split(message)
    for key, setting in form.settings.items():
        if key in message or setting.label.lower() in message:
            parts[::2] = (_by_label(part, setting) for part in parts[::2])
    for option in {each for setting in form.settings.values() for each in _options(setting)}:
        if option.startswith("weibull-") and option in message:
            parts[::2] = (part.replace(option, label_of(option)) for part in parts[::2])
    return "".join(parts)


def _options(setting: Setting) -> tuple[str, ...]:
    return setting.kind.options if isinstance(setting.kind, Choice) else ()


def _by_label(text: str, setting: Setting) -> str:
    key, label, options = setting.key, f"“{setting.label}”", _options(setting)
    text = re.sub(rf"({re.escape(setting.label)}) \({key}\)", r"\1", text, flags=re.IGNORECASE)
    if options:
        for option in options:
            reason = f"because {setting.label.lower()} is {option}."
            text = text.replace(reason, f"because {label} is {label_of(option)}.")
        text = text.replace(f"Enter {setting.kind.wanted()}.", f"Choose {listed(map(label_of, options), 'or')}.")
        one = "|".join(map(re.escape, sorted(options, key=len, reverse=True)))
        text = re.sub(
            rf"(?<=\b{key} to |\b{key} is )(?:(?:{one})(?![\w-])(?:, or to |, | or to | or )?)+",
            lambda found: re.sub(rf"(?<![\w-])(?:{one})(?![\w-])", lambda each: label_of(each[0]), found[0]),
            text,
        )
    if "_" in key:
        return re.sub(rf"(?<![\w=]){key}(?![\w=])", label, text)
    return re.sub(rf"({_TOLD_TO}){key}\b|^{key}(?= is | was )", lambda found: (found[1] or "") + label, text)


def settings_in_words(form: Form, settings: Settings) -> list[str]:
    """Those that were used. One that is automatic, or only says how to read the data, is left out unless changed."""
    return [
        f"{setting.label}: {_value_in_words(setting, value)}"
        for section in form.sections
        for setting in section.each()
        if (value := settings.get(setting.key)) is not None
        and not (value == setting.default and (section.is_about_reading or value == "auto"))
    ]


def _value_in_words(setting: Setting, value: object) -> str:
    shown = setting.kind.shown(value)
    if isinstance(shown, int | float):
        return typed(shown) if setting.key != "seed" else str(shown)
    return label_of(str(shown)) if _options(setting) else str(shown)
