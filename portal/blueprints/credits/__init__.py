"""Pages for credits: the public ledger, a holder's account, and issuance."""
