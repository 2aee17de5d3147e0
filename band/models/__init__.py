"""The arc-flow model, the path model and its pricing."""
