"""The pages of forest entities."""
