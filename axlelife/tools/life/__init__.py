"""The life of one point of a surface from its stress history, without an axle."""
