"""The database tables, a module per subject."""
