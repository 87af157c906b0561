"""Credits for buildings: from a verified claim to the ledger and its certificates."""
