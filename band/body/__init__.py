"""Anatomy, radios and traffic, and the generator of instances built on them."""
