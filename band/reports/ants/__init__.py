"""What the ants did: as a table, as a figure and in words."""
