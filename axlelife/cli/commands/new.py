"""`axlelife new`: start a case of your own from an example."""

from pathlib import Path
from typing import Annotated

import typer

from axlelife.common.errors import InputError
from axlelife.common.printable import printable


def command(
    names: Annotated[
        list[str],
        typer.Argument(
            metavar="[EXAMPLE] FILE",
            help="A bundled case to start from (freight, if none is named), and the file to write.",
        ),
    ],
) -> None:
    """Write a commented case to edit, with its tables."""
    from axlelife.input.case.examples import copy_example

    if len(names) > 2:
        raise InputError("give at most an example and a file: axlelife new freight my-axle.toml")
    example, file = ["freight", *names][-2:]
    for path in copy_example(example, Path(file)):
        print(f"Wrote {printable(str(path))}")
    print(f"Edit it, then: axlelife run {printable(file)}")
