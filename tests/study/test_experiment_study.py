import os
import shutil
import signal
import subprocess

import polars as pl

import band
from band.problem.yaml_file import read_yaml
from band.study.config import validate
from tests.study.lab import MINIATURE, wait_for
from tests.support import ROOT

ARM = "_a & 50%"
EXPERIMENT = {
    "seeds": [1, 2],
    "arms": {
        "ILP": {"method": "ilp"},
        ARM: {"method": "heu", "strengthening": "root-cuts", "rins": "printed"},
    },
    "comparisons": {"$1 #2": [[ARM, "ILP"]]},
}


def test_an_experiment_resumes_after_a_kill_and_ends_in_one_document(fresh):
    typesets = bool(shutil.which("pdflatex") and shutil.which("pdftotext"))
    fresh.configure(methods=[], time_limit=2, experiment=EXPERIMENT, pdf=typesets)
    folder = fresh.results / "experiment"
    with fresh.start("--cores", 1, start_new_session=True) as run:
        wait_for(lambda: len(list(folder.glob("designs/**/*.json"))) > 1)
        os.killpg(run.pid, signal.SIGKILL)
    first = min(folder.glob("designs/**/*.json"), key=os.path.getmtime)
    written = first.stat().st_mtime_ns
    assert f"\n{ARM}  vs ILP  " in fresh.output()
    assert first.stat().st_mtime_ns == written

    runs = pl.read_csv(folder / "runs.csv")
    assert runs.select("arm", "method", "seed").rows() == [
        (arm, method, seed) for arm, method in (("ILP", "ilp"), (ARM, "heu")) for seed in (1, 2)
    ]
    optimum = band.solve(band.generate(**MINIATURE["instances"][0]["generate"]), gap=1e-9).energy
    assert ((runs["optimum"] - optimum).abs() <= 1e-6 * optimum).all()
    assert (runs["own_bound"].fill_null(0) <= optimum * (1 + 1e-7)).all()
    assert not set(runs["origin"]) & {"widened repair", "widened final mod-RINS"}
    if typesets:
        text = subprocess.check_output(["pdftotext", folder / "experiment.pdf", "-"], text=True)
        assert "$1 #2" in text and "Table 5" in text and "Figure 3" in text

    fresh.configure(methods=[], time_limit=2, experiment=EXPERIMENT | {"seeds": [1, 2, 3]})
    assert fresh.jobs("-n")["trial"] == 2


def test_the_recipe_runs_the_paper_as_printed_and_takes_out_one_part_at_a_time():
    config = validate(read_yaml(ROOT / "config/experiment.yaml"), "experiment.yaml")
    assert len(config.instances) >= 20 and len(config.experiment.seeds) >= 5
    arms = {name: vars(config.arm_settings(arm)) for name, arm in config.experiment.arms.items()}
    assert (arms["HEU"]["strengthening"], arms["HEU"]["rins"]) == ("root-cuts", "printed")
    changes = {
        name: [key for key, value in settings.items() if value != arms["HEU"][key]]
        for name, settings in arms.items()
        if name.startswith(("HEU no", "RB")) and "+" not in name
    }
    assert list(changes.values()) == [[], ["alpha"], ["guidance"], ["rins"]]
