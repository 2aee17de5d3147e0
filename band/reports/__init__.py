"""Summaries, tables, pictures and the HTML report."""
