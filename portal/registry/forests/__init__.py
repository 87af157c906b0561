"""Georgia forest projects."""
