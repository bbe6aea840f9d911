"""The results of `axlelife run` and `axlelife en` in the terminal."""
