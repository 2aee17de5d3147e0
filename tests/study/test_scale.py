import shutil

import polars as pl
import pytest

import band
from band.study.config import validate
from band.study.driver.stack import allow_chain
from tests.study.lab import MINIATURE
from tests.support import limited


@pytest.mark.slow
def test_a_sweep_too_long_for_a_command_line_is_aggregated(lab):
    # Linux takes 128 KiB in one argument. Long names get there with fewer designs.
    name, variant, seeds = "n" * 60, "v" * 60, range(10**17, 10**17 + 500)
    made = lab.one("designs/*/heu.json")
    folder = lab.results / "designs" / name
    folder.mkdir()
    runs = [f"heu.{one}.seed{seed}" for one in ("base", variant) for seed in seeds]
    for run in ["heu", *runs[1:]]:
        shutil.copy(made, folder / f"{run}.json")
    assert sum(len(str(path.relative_to(lab.folder))) for path in folder.iterdir()) > 2**17
    lab.configure(
        instances=[{"name": name, "generate": {}}],
        methods=["heu"],
        seed=seeds[0],
        seeds=list(seeds),
        variants={variant: {"alpha": 0}},
    )
    lab.output("results/runs.csv", "--allowed-rules", "aggregate")
    assert len(pl.read_csv(lab.one("runs.csv"))) == 1000


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"epochs": 20_000}, "epochs: 20,000 is over the limit of 5,000"),
        ({"epochs": "5001"}, "epochs: 5,001 is over the limit of 5,000"),
        ({"variants": {"long": {"epochs": 10**12}}}, "in the variant 'long' is over the limit"),
        ({"sweep": {"epochs": [1, 6000]}}, "in the variant 'epochs=6000' is over the limit"),
        ({"seeds": list(range(100_000))}, "up to 300,002 jobs that solve, but may have 250,000"),
        ({"variants": {at: {"ants": list(range(1, 5002))} for at in "ab"}}, "at most 10,000"),
        (
            {
                "experiment": {
                    "arms": {"a": {"method": "heu"}},
                    "seeds": list(range(1000)),
                    "time_limits": list(range(1, 1001)),
                }
            },
            "up to 1,000,005 jobs",
        ),
    ],
)
def test_a_study_that_snakemake_cannot_hold_is_refused(change, message):
    with pytest.raises(band.InputError, match=message):
        validate(MINIATURE | change, "c")


def test_epochs_that_are_no_jobs_have_no_limit():
    experiment = {"arms": {"a": {"method": "heu", "epochs": 10**12}}}
    change = {"methods": ["exact"], "epochs": 10**12, "time_limit": 1, "experiment": experiment}
    assert validate(MINIATURE | change, "c").chained_epochs == {}


@pytest.mark.slow
def test_the_longest_chain_that_a_stack_is_said_to_hold(fresh, monkeypatch):
    fresh.configure(epochs=512)
    with fresh.start("-n", preexec_fn=limited(STACK=2**20, AS=2**32)) as child:
        said = child.communicate()[0]
    assert child.returncode == 0, said
    monkeypatch.setattr("resource.getrlimit", lambda _: (2**20, 2**20))
    with pytest.raises(band.InputError, match="`ulimit -s` is 1024; raise that"):
        allow_chain(513)
