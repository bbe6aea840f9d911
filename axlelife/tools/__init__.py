"""The work of each command other than `run` and `en`, named as the command."""
