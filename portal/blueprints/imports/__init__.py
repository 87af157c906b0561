"""The one way in for a table: upload or paste, preview, choose, confirm."""
