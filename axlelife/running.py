"""`axlelife.run`: the pipeline, and then the output folder if one is asked for."""

import os
from pathlib import Path

from axlelife.common.codec import to_json
from axlelife.common.progress import Progress, silent
from axlelife.input.case.root import Case
from axlelife.input.case.writer import input_files
from axlelife.pipeline import analyse
from axlelife.results import FILE_NAME, Results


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
    return _run_into(Path(output), case, progress)


def _run_into(folder: Path, case: Case, progress: Progress) -> Results:
    from axlelife.output.folder import staging
    from axlelife.output.run_files import painter_for, write_run
    from axlelife.output.writing import fill

    with staging(folder, "run", input_files(case)) as new, painter_for(case) as painter:
        analysis = analyse(case, progress=progress)
        return fill(
            new,
            folder,
            lambda place: write_run(analysis, place, painter, progress),
            # The pictures can be drawn only once. The last resort is the numbers alone.
            lambda place: write_run(analysis, place, None, progress),
            lambda place: (place / FILE_NAME).write_text(to_json(analysis.results), "utf-8"),
        )
