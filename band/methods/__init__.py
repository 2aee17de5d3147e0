"""The four methods, their building blocks, and the questions answered with them."""
