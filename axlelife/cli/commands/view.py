"""axlelife view: the fields of a stored run in a window."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder of 'axlelife run'.")],
    step: Annotated[
        str | None, typer.Option(help="The step to show first. By default, the most stressed.")
    ] = None,
    field: Annotated[
        str, typer.Option(help="The field to show first, such as log_life.")
    ] = "von_mises",
) -> None:
    """Open the fields of a run in a 3D window."""
    from axlelife.tools.view import view

    view(folder, step=step, field=field)
