"""Packet counters, and the losses that their gaps show."""
