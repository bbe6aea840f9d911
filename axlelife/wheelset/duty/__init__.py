"""How the axle is used in service."""
