"""The operations. Each checks who may do it, runs in one transaction and writes its audit event."""
