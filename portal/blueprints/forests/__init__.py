"""The pages of forest projects."""
