"""Tables and numbers as the terminal summaries show them."""

from collections.abc import Container, Iterable, Sequence

from rich import box
from rich.table import Table
from rich.text import Text

from axlelife.common.provenance import Constant, doubtful_sentences

_MANY_COLUMNS = 9  # from here on they stand closer, to fit 80 characters


def table(
    title: str, headings: str, rows: Iterable[Sequence[str]], *, failing: Container[int] = ()
) -> Table:
    """`headings` are parted by |, and `failing` numbers the rows to show in red.

    Cells are plain text, whatever a user has put in a name.
    """
    first, *others = headings.split("|")
    result = Table(
        title=Text(f"\n{title}", style="bold"),
        title_justify="left",
        min_width=len(title),
        box=box.SIMPLE_HEAD,
        show_edge=False,
        padding=(0, 0, 0, 1) if 1 + len(others) < _MANY_COLUMNS else 0,
        pad_edge=False,
    )
    result.add_column(Text(first), overflow="fold")
    for heading in others:
        result.add_column(Text(heading), justify="right")
    for number, cells in enumerate(rows):
        result.add_row(*map(Text, cells), style="bold red" if number in failing else None)
    return result


def doubtful_lines(constants: Iterable[Constant]) -> list[Text]:
    return [Text(f"\n{sentence}") for sentence in doubtful_sentences(constants)]
