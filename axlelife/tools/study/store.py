"""The solved variants of a study, one file each, named by the job's key."""

import json
from pathlib import Path

from axlelife.common.codec import from_data, to_json
from axlelife.output.folder import unwritable
from axlelife.output.writing import write_whole
from axlelife.tools.study.job import Job
from axlelife.tools.study.outcome import Outcome


class Store:
    """A failure is not kept: its cause, such as a lack of memory, may be gone on the next run."""

    def __init__(self, output: Path) -> None:
        self.folder = output / "variants"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(output, error) from None

    def get(self, job: Job) -> Outcome | None:
        """None unless this very job was solved and its file is whole."""
        try:
            outcome = from_data(Outcome, json.loads(self._file(job).read_bytes()))
        except (OSError, ValueError, TypeError, AttributeError):
            return None
        return outcome if outcome.responses else None

    def put(self, job: Job, outcome: Outcome) -> None:
        if outcome.solved:
            write_whole(self._file(job), to_json(outcome))

    def _file(self, job: Job) -> Path:
        return self.folder / f"{job.key}.json"
