"""The columns beside a trace's values. Each that could change a delivery is used or refused."""
