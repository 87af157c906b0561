"""Pages for verifiers, for the teams that they verify, and for the staff who list them."""
