"""The experiment's measures, statistics, tables and figures. docs/experiment.md explains them."""

TABLES = ("summary", "tests", "origins", "instances")
FIGURES = ("gaps", "profiles", "integrals")
