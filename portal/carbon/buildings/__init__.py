"""The arithmetic of the Georgia protocol for sustainable products in buildings (2024)."""
