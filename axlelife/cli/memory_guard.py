"""Under a memory limit of `ulimit`, the program runs in a child process that this one watches.

Compiled libraries do not raise an error when they meet that limit. They crash, or exit with
status 1, which a script would read as a failed verdict.
"""

import ctypes
import os
import signal
import sys
from collections.abc import Callable

_FAILED_VERDICT = 101  # the child's status for it, to tell it from a library's exit with 1
_SET_SIGNAL_AT_PARENTS_DEATH = 1  # PR_SET_PDEATHSIG of Linux


def exit_status_of(program: Callable[[], object]) -> int | None:
    """The status with which the program exits, or None if it dies. The child never returns."""
    child = os.fork()
    if child == 0:
        _run_and_exit(program)
    received = []

    def pass_on(number: int, _: object) -> None:
        received.append(number)
        os.kill(child, number)

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, pass_on)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if received and status:
        return 128 + received[0]
    return {0: 0, _FAILED_VERDICT: 1, 2: 2, 3: 3}.get(status)


def _run_and_exit(program: Callable[[], object]) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_SIGNAL_AT_PARENTS_DEATH, signal.SIGKILL)
    try:
        program()
    except SystemExit as stop:
        sys.exit(_FAILED_VERDICT if stop.code == 1 else stop.code)
    sys.exit(0)
