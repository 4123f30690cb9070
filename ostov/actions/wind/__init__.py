"""Any wind code on any frame model."""
