"""Branch, price and cut on the path model. docs/exact.md explains it."""
