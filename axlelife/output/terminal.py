"""Tables and lines as the terminal shows them."""

from collections.abc import Iterable

import rich.table
from rich import box
from rich.console import Group, RenderableType
from rich.text import Text

from axlelife.common.provenance import Constant, doubtful_sentences
from axlelife.output.table import Table

Part = Table | RenderableType

_MANY_COLUMNS = 9  # from here on they stand closer, to fit 80 characters


def page(*parts: Part) -> Group:
    """One part under the other. Text is plain, whatever a user has put in a name."""
    shown: list[RenderableType] = []
    for part in parts:
        if isinstance(part, Table):
            shown += [_drawn(part)] if part.rows else []
        else:
            shown.append(Text(part) if isinstance(part, str) else part)
    return Group(*shown)


def doubtful_lines(constants: Iterable[Constant]) -> list[str]:
    return [f"\n{sentence}" for sentence in doubtful_sentences(constants)]


def _drawn(table: Table) -> rich.table.Table:
    drawn = rich.table.Table(
        title=Text(f"\n{table.title}", style="bold"),
        title_justify="left",
        min_width=len(table.title),
        box=box.SIMPLE_HEAD,
        show_edge=False,
        padding=(0, 0, 0, 1) if len(table.columns) < _MANY_COLUMNS else 0,
        pad_edge=False,
    )
    for heading, numeric in zip(table.headings, table.numeric, strict=True):
        drawn.add_column(Text(heading), justify="right" if numeric else "left", overflow="fold")
    for row, cells in zip(table.rows, table.cells, strict=True):
        drawn.add_row(*map(Text, cells), style="bold red" if table.fails(row) else None)
    return drawn
