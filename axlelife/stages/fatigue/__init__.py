"""The fatigue life of the axle's free surfaces, from the finite-element histories."""
