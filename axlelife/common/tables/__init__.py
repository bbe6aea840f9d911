"""The one reader of signals, spectra and other tables of numbers, as text or xlsx."""

from axlelife.common.tables.choice import Column
from axlelife.common.tables.reader import Columns, Signal, first_named, read_columns, read_signal

__all__ = ["Column", "Columns", "Signal", "first_named", "read_columns", "read_signal"]
