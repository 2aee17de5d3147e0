"""Check a design in the packet simulator ns-3."""
