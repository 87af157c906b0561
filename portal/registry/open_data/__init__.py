"""What anyone may read and download. No contact detail or unregistered project gets this far."""
