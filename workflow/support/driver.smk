# What the Snakemake that drives a run does first, whether `band run` or the user started it.

import logging
import re

from snakemake.utils import available_cpu_count

from band.study.driver import lock
from band.study.driver import slurm
from band.study.driver.archive import study_files
from band.study.launch import LOOKING

OWN_RULES_LEFT_OUT = re.compile(r"Path .*(Snakefile|\.smk) cannot be archived")


def only_looks():
    if workflow.output_settings.dryrun:
        return True
    return any(map(ASKED.get, LOOKING)) and not ASKED["report_after_run"]


def archive_the_study():
    """Snakemake packs a workflow's config files, but no results and no record of their making."""
    workflow.configfiles.extend(study_files(PLAN))
    # The rules come with band, so it is no fault that they lie outside the study.
    logger = logging.getLogger("snakemake.logging")
    logger.addFilter(lambda said: not OWN_RULES_LEFT_OUT.match(said.getMessage()))


def use_all_cores_by_default():
    # With --jobs the work is on a cluster, where this machine's cores would cap the threads.
    settings = workflow.resource_settings
    if settings.cores is None and settings.nodes is None:
        settings.cores = workflow.global_resources["_cores"] = available_cpu_count()


if workflow.is_main_process:
    use_all_cores_by_default()
    with plain_errors():
        if ASKED.get("archive"):
            archive_the_study()
        if only_looks():
            lock.clear_stale_locks(Path.cwd())
        else:
            lock.claim(Path.cwd())
            if slurm.UNFINISHED.exists():
                slurm.cancel_leftovers(Path.cwd(), [one.name for one in workflow.rules])


onstart:
    if workflow.executor_plugin.name == "slurm":
        slurm.UNFINISHED.touch()


onsuccess:
    if not workflow.dag_settings.targets:
        slurm.UNFINISHED.unlink(missing_ok=True)
