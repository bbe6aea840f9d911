"""A column's heading: its name, and the unit written with it."""

import re
from dataclasses import dataclass

from axlelife.common.spelling import folded

# The units that are recognised without brackets. Within brackets, any unit is.
UNIT = re.compile(
    r"(?i:[kmg]?pa(?:[ *·._]?(?:√|sqrt)?[ _]?\(?mm?\)?[\d^.,/()½]*)?"
    r"|[kp]si(?:\W*(?:sqrt)?\W*in\W*)?"
    r"|(?:[km]?n|dan|kgf|lbf)/(?:[mc]?m|in)\^?[2²]|kn[ *·.]?m*|n[*·.]mm?|nmm|bar|kgf?|lbf"
    r"|[µμumck]m|inch|mm?/cycle|[µμum]?m/m|sec|ms|deg"
    r"|(?:micro|milli|[µμu])[ -]?strains?|[µμ][εed]|ue"
    r"|mm/mm|(?:micro|[µμu])?in/in|ppm|[mµμu]?v/v|(?:milli)?volts?|lbs?|kips?)"
    r"|N|Nm|MN|[mµμ]?V|m|in|s|%|‰|ε"
)
_PURE = {"", "1", "n", "no", "no.", "#", "count", "counts", "cycle", "cycles", "pcs", "x", "/"}
_BRACKETS = re.compile(r"(.*?)[\s/]*(?:[\[{<](.*)[]}>]|\((.*)\))")
_SEPARATOR = re.compile(r" in |\s*[,/_ ]\s*")
TIME_UNITS = {"s", "ms", "sec", "min", "h"}
_TIMES = re.compile(
    r"(elapsed|rel|relative)?time(stamp|step)?|t|date(time)?|seconds?"
    r"|zeit|temps|tiempo|čas|czas|время|xvalue"
)
_ROW_NUMBERS = re.compile(
    r"samples?(no\.?|number)?|index|idx|i|no\.?|nr\.?|#|row|step|point|level|unnamed:0"
    r"|record|scan"
)


@dataclass(frozen=True)
class Heading:
    text: str = ""  # as the file has it
    name: str = ""
    unit: str = ""

    def answers_to(self, name: str) -> bool:
        return bool(self.text) and folded(name) in (folded(self.text), folded(self.name))

    @property
    def is_time(self) -> bool:
        return bool(_TIMES.fullmatch(folded(self.name))) or self.unit in TIME_UNITS

    @property
    def is_ordinal(self) -> bool:
        """Whether it names the time or the number of each row."""
        return self.is_time or bool(_ROW_NUMBERS.fullmatch(folded(self.name)))


def parse_heading(text: str, unit_cell: str = "") -> Heading:
    """From "depth [mm]", "depth (mm)", "depth, mm", "depth_mm" or "depth in mm", or a units row."""
    name, unit = _split_unit(" ".join(text.split()))
    below = _BRACKETS.fullmatch(unit_cell)
    unit_below = (below[2] or below[3] or "") if below and not below[1] else unit_cell
    return Heading(text, name, _unless_pure(unit_below) or _unless_pure(unit))


def is_unit_cell(cell: str) -> bool:
    in_brackets = _BRACKETS.fullmatch(cell)
    return bool(
        (in_brackets and not in_brackets[1]) or UNIT.fullmatch(cell) or not _unless_pure(cell)
    )


def _split_unit(text: str) -> tuple[str, str]:
    if UNIT.fullmatch(text) and (len(text) > 1 or text in "%‰") and text != "in":
        return text, text  # a heading that is itself a unit. One letter is more likely a name
    for separator in _SEPARATOR.finditer(text):
        unit = text[separator.end() :]
        if UNIT.fullmatch(unit) and not re.search(r"[(\[]", text[: separator.start()]):
            return text[: separator.start()], unit.replace("_", " ")
    if match := _BRACKETS.fullmatch(text):
        return match[1], match[2] or match[3] or ""
    return text, ""


def _unless_pure(unit: str) -> str:
    return "" if unit != "N" and folded(unit) in _PURE else unit.strip()
