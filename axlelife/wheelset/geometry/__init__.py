"""The axle, its bearings and its fitted hubs as checked geometry."""
