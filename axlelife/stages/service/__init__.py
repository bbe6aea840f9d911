"""Service life under a stress spectrum, by the method of Kibakov et al. 2024."""
