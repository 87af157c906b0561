"""A building’s claim: its tasks and bill for the team, and its figures for the public."""
