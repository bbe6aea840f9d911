"""`axlelife.run`: the pipeline, and then the output folder if one is asked for."""

import os
from pathlib import Path

from axlelife.common.progress import Progress, silent
from axlelife.input.case.root import Case
from axlelife.pipeline import analyse
from axlelife.results import Results


def run(
    case: Case, *, output: str | os.PathLike[str] | None = None, progress: Progress = silent
) -> Results:
    """Run a case. With `output`, also write that folder as `axlelife run` does.

    `progress` is called with a few words as each long step starts. Raises InputError for a case
    that cannot be run, and ConvergenceError if a fit lets go or the solution does not settle.
    """
    if not isinstance(case, Case):
        raise TypeError("run takes a Case: use run(load(path))")
    if output is None:
        return analyse(case, progress=progress).results
    from axlelife.output.folder import staging
    from axlelife.output.run_files import painter_for, write_run

    with staging(Path(output)) as folder, painter_for(case) as painter:
        return write_run(analyse(case, progress=progress), folder, painter, progress)
