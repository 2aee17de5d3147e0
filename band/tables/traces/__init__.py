"""Measured traces: what each link lost, sample by sample."""
