"""The protocols' arithmetic: pure functions, frozen dataclasses and the tables they read."""
