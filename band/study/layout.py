"""Where the workflow's own files are: in a checkout, or bundled in the installed package."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
HOME = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
CONFIG = Path("config", "config.yaml")
STATE = Path(".snakemake")
