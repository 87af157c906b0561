"""The verification workflow. A programme supplies what is frozen, the checklist and its own rules."""
