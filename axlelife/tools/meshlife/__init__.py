"""Life on another solver's mesh, without an axle."""
