import subprocess
import sys

import psutil
import pytest

from band.solvers import memory

MB = 10**6


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Lay out the kernel's files for a process in a control group, and return its free memory."""

    def free(membership, system, top, files):
        (tmp_path / "cgroup").write_text(f"3:cpu:/elsewhere\n{membership}\n")
        (tmp_path / "mountinfo").write_text(
            "20 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n"
            f"30 20 0:26 {top} {tmp_path / 'mount'} rw shared:4 - {system} {system} rw\n"
        )
        for name, content in files.items():
            file = tmp_path / "mount" / name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f"{content}\n")
        return memory.available_memory()

    monkeypatch.setattr(memory, "_PROCESS", tmp_path)
    return free


def test_a_jobs_limit_counts_less_what_it_holds_beside_cached_files(machine):
    files = {
        "slurm/memory.max": 90 * MB,
        "slurm/job_7/memory.max": 50 * MB,
        "slurm/job_7/memory.current": 30 * MB,
        "slurm/job_7/memory.stat": f"anon 1\nactive_file {4 * MB}\ninactive_file {6 * MB}",
        "slurm/job_7/step_0/memory.max": "max",
        "slurm/job_8/memory.max": 1 * MB,
    }
    assert machine("0::/slurm/job_7/step_0", "cgroup2", "/", files) == 30 * MB


def test_the_first_version_of_control_groups(machine):
    files = {
        "memory.limit_in_bytes": 2**63 - 4096,
        "job_7/memory.limit_in_bytes": 50 * MB,
        "job_7/memory.usage_in_bytes": 30 * MB,
        "job_7/memory.stat": f"inactive_file 0\ntotal_inactive_file {5 * MB}",
    }
    assert machine("4:memory:/job_7", "cgroup", "/", files) == 25 * MB


def test_a_container_sees_its_own_group_at_the_top(machine):
    files = {"memory.limit_in_bytes": 40 * MB}
    assert machine("4:memory:/docker/abc", "cgroup", "/docker/abc", files) == 40 * MB


def test_without_control_groups_or_limits_the_machine_decides(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_PROCESS", tmp_path / "none")
    monkeypatch.delattr(psutil, "RLIMIT_AS", raising=False)
    state = psutil.virtual_memory()._replace(available=123 * MB)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: state)
    assert memory.available_memory() == 123 * MB


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_AS"), reason="no limit on the address space here")
def test_the_address_space_in_use_is_not_free():
    program = f"""
import psutil
from band.solvers.memory import available_memory
process = psutil.Process()
process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + {100 * MB},) * 2)
print(available_memory())
"""
    assert 80 * MB < float(subprocess.check_output([sys.executable, "-c", program])) <= 100 * MB
