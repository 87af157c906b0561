"""A building’s claim, from its first answers until it goes to a verifier."""
