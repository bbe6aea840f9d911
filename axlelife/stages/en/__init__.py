"""The EN 13103 calculation sheet."""
