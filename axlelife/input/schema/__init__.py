"""What all TOML input shares: checked tables, quantities with units, and plain messages."""
