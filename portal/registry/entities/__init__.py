"""Forest entities, which report their whole California forest each year and earn no credits."""
