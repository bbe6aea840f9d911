"""Every method's life to a crack side by side, and the one that governs."""
