"""A Snakemake logger plugin that hands a run's events to band's display."""

import logging
from pathlib import Path
from types import SimpleNamespace

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from band.cli.run_display import RunDisplay

NAME = "band"
# What Snakemake raises when a job's command fails. The job's own error says more.
_ECHOES = ("RuleException", "SpawnedJobError", "CalledProcessError", "WorkflowError")


def register(display: RunDisplay) -> str:
    """Return the name under which Snakemake now knows the display."""

    class LogHandler(LogHandlerBase):
        writes_to_stream = has_filter = has_formatter = True
        writes_to_file = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            _hand_on(record, display)

        def close(self) -> None:
            display.close()
            super().close()

    registry = LoggerPluginRegistry()
    registry.register_plugin(registry.module_prefix + NAME, SimpleNamespace(LogHandler=LogHandler))
    return NAME


def _hand_on(record: logging.LogRecord, display: RunDisplay) -> None:
    fields = vars(record)
    match fields.get("event"):
        case LogEvent.RUN_INFO:
            handlers = logging.getLogger(record.name).handlers
            files = (one for one in handlers if isinstance(one, logging.FileHandler))
            display.full_log = next((Path(one.baseFilename) for one in files), None)
            display.plan(fields["stats"]["total"])
        case LogEvent.JOB_INFO:
            display.start(
                *(fields[key] for key in ("jobid", "rule_name", "wildcards", "input", "output"))
            )
        case LogEvent.JOB_FINISHED:
            display.finish(fields["job_id"])
        case LogEvent.PROGRESS:
            display.advance(fields["done"], fields["total"])
        case LogEvent.JOB_ERROR:
            display.fail(fields["jobid"], fields["log"], fields["rule_msg"])
        case LogEvent.GROUP_ERROR:
            for job in fields["job_error_info"]:
                display.fail(job["jobid"], [*job["log"], *fields["aux_logs"]], None)
        case LogEvent.ERROR:
            display.error(record.getMessage(), is_echo=fields["exception"] in _ECHOES)
        case _ if record.levelno >= logging.ERROR:
            display.error(record.getMessage(), is_echo=True)
        case _ if record.levelno >= logging.WARNING:
            display.warn(record.getMessage())
