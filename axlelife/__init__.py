"""Strength, fatigue life and crack growth of railway axles.

    results = axlelife.run(axlelife.load("freight"))

The names in `__all__` and `__version__` are the public interface. The modules are internal.
"""

from typing import TYPE_CHECKING

from axlelife.common.errors import ConvergenceError, InputError
from fatigue.exports import lazy

if TYPE_CHECKING:
    from axlelife.input.case.loader import load
    from axlelife.input.case.root import Case
    from axlelife.results import Results, load_results
    from axlelife.running import run
    from axlelife.stages.fatigue.material import load_material

__version__ = "0.1.0"
__all__ = [
    "Case",
    "ConvergenceError",
    "InputError",
    "Results",
    "load",
    "load_material",
    "load_results",
    "run",
]

# Imported on first use, so that the command line starts quickly.
__getattr__, __dir__ = lazy(
    __name__,
    {
        "Case": "input.case.root",
        "Results": "results",
        "load": "input.case.loader",
        "load_material": "stages.fatigue.material",
        "load_results": "results",
        "run": "running",
    },
)
