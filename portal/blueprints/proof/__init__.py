"""Checking documents, and the public log."""
