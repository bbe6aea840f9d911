"""The balanced load sets of EN 13103, and the section moments that they cause."""
