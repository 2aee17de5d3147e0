"""The workflow's side of the library: its config, its plan, its stages and their files."""
