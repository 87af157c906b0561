"""The read-only API, downloads, the news feed and the statistics."""
