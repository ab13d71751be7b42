"""How a workbook shows each option of a choice."""

_LABELS = {
    "auto": "Automatic",
    "mle": "Maximum likelihood",
    "probability": "Probability plotting",
    "hazard": "Hazard plotting",
    "y-on-x": "Y on X",
    "x-on-y": "X on Y",
    "benard": "Benard's median rank",
    "two-sided": "Two-sided",
    "mid-period": "Mid-period",
    "weibull-threshold": "Weibull with a threshold",
    "weibull-weak-share": "Weibull with a weak share",
    "pass-fail": "Pass or fail",
    "mtbf": "MTBF",
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp949": "Korean",
    "cp1252": "Western",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp1251": "Cyrillic",
    "cp1250": "Central European",
    "cp1254": "Turkish",
}


def label_of(option: str) -> str:
    if option in _LABELS or not option.islower():
        return _LABELS.get(option, option)
    return option.replace("-", " ").replace("_", " ").capitalize()
