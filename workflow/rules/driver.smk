# What the Snakemake that drives a run does first, whether `band run` or the user started it.

from snakemake.utils import available_cpu_count

from band.study import lock, slurm
from band.study.launch import LOOKING


def only_looks():
    if workflow.output_settings.dryrun:
        return True
    # Snakemake does not tell a Snakefile what else it was asked for, so its parser is asked.
    if command_line := sys.modules.get("snakemake.cli"):
        asked = vars(command_line.get_argument_parser().parse_known_args()[0])
        return any(map(asked.get, LOOKING)) and not asked["report_after_run"]
    return False


def use_all_cores_by_default():
    # With --jobs the work is on a cluster, where this machine's cores would cap the threads.
    settings = workflow.resource_settings
    if settings.cores is None and settings.nodes is None:
        settings.cores = workflow.global_resources["_cores"] = available_cpu_count()


if workflow.is_main_process:
    use_all_cores_by_default()
    with plain_errors():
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
