"""A tiny network, of which a test replaces one table."""

import band
from band.problem.instance_file import instance_document

TABLES = {
    "nodes": "id,kind,capacity\nhub,sink,\nemg,sensor,\nbelt,relay,9000\neeg,sensor,\n",
    "rates": "sensor,rate\nemg,4000\neeg,1600\n",
    "links": "from,to,energy\nemg,belt,3\neeg,belt,4\nbelt,hub,5\nemg,hub,20\n",
}
RATES = {"emg": 4000, "eeg": 1600}
ENERGIES = {("emg", "belt"): 3, ("eeg", "belt"): 4, ("belt", "hub"): 5, ("emg", "hub"): 20}


def load(folder, **given):
    """Import the tables; one given as text is written to a file first. The rest are options."""
    arguments = TABLES | given
    for name in TABLES:
        if isinstance(content := arguments[name], str):
            arguments[name] = folder / f"{name}.csv"
            arguments[name].write_text(content, encoding="utf-8")
    return band.import_tables(**{"max_relays": 1, "name": "ward"} | arguments)


def document(folder, **given):
    return instance_document(load(folder, **given))


def rates(folder, **given):
    """Return the rates by scenario and sensor."""
    return {
        scenario["id"]: {sensor: rate for sensor, _, rate in scenario["rates"] if rate}
        for scenario in document(folder, **given)["scenarios"]
    }


def energies(folder, **given):
    return {(tail, head): energy for tail, head, energy in document(folder, **given)["links"]}
