"""The calculations, named as the case's tables. Each returns a frozen result."""
