"""Bills of materials, take-offs, Tally exports and EPDs in; the bill out."""
