"""Make an instance from a user's spreadsheets."""
