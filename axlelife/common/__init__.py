"""What every layer shares: errors, provenance, units, JSON, threads and the table reader."""
