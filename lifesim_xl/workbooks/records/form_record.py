"""Which settings an Input sheet was drawn with, and how each one looked."""

from typing import NamedTuple, TypeAlias

from ...model.choice_labels import label_of
from ...model.form import Form, Setting
from ...model.kinds import Choice
from .checksum import checksum

MARK = "LifeSim XL settings:"


class RowRecord(NamedTuple):
    """Checksums, by which an upgrade renews what has changed and leaves alone what the user has rewritten."""

    label: str
    hint: str
    rules: str  # the drop-down or the limits, and when the cell is grey


FormRecord: TypeAlias = dict[str, RowRecord]


def record_of(form: Form) -> FormRecord:
    return {
        setting.key: RowRecord(checksum(setting.label), checksum(setting.hint), checksum(_rules(form, setting)))
        for section in form.sections
        for setting in section.settings
    }


def _rules(form: Form, setting: Setting) -> str:
    kind = setting.kind
    rules = [kind.wanted(), *(map(label_of, kind.options) if isinstance(kind, Choice) else [str(False)])]
    if setting.when:
        rules += [setting.when.key, *setting.when.values, form.settings[setting.when.key].kind.wanted()]
    return "|".join(rules)


def as_text(record: FormRecord) -> str:
    return " ".join([MARK, *(":".join([key, *row]) for key, row in record.items())])


def parse(text: str) -> FormRecord:
    rows = (word.split(":") for word in text.removeprefix(MARK).split())
    return {key: RowRecord(*checksums) for key, *checksums in rows if len(checksums) == len(RowRecord._fields)}
