"""Design studies: many variants of one case, and the search for a better one."""
