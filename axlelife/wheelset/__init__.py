"""What every stage starts from: the geometry, the loads, the duty and the surface state."""
