"""The steps of the heuristic that a design can come from, and what else a run counts."""

ANT, REPAIR, WIDENED_REPAIR = "ant", "repair", "widened repair"
FINAL, WIDENED_FINAL = "final mod-RINS", "widened final mod-RINS"
PRINTED, WIDENED = (ANT, REPAIR, FINAL), (WIDENED_REPAIR, WIDENED_FINAL)

FAILED_ANT, FIXED_RELAY = "failed ant", "fixed relay"
