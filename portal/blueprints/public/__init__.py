"""Home, search, comparison and the other pages that serve every programme."""
