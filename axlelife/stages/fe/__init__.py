"""The finite-element model of a wheelset, and what is read from its solution."""
