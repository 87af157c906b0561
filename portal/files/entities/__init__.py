"""A forest entity's tree tallies, log tallies and baseline projections."""
