"""The application wizard, for all three programmes."""
