"""One small interface to LP and MIP solvers. Nothing else in band imports a solver."""
