"""The stage that makes an instance: generated, imported or copied."""

from dataclasses import replace

import band
from band.study.job import StageJob


def generate(job: StageJob) -> None:
    source = job.options
    if "generate" in source:
        instance = band.generate(**source["generate"])
    elif "tables" in source:
        instance = band.import_tables(**source["tables"])
    else:
        instance = band.read_instance(source["file"])
    band.write_instance(replace(instance, name=source["name"]), job.output["instance"])
