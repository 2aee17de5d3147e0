import shutil

import pytest

from tests.study.lab import Lab


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The miniature study after a clean run on two cores. Tests get copies of it."""
    lab = Lab(tmp_path_factory.mktemp("finished")).create()
    lab.first_jobs = lab.jobs("--cores", 2)
    return lab


@pytest.fixture
def lab(finished, tmp_path):
    shutil.copytree(finished.folder.parent, tmp_path, dirs_exist_ok=True)
    return Lab(tmp_path)


@pytest.fixture
def fresh(tmp_path):
    return Lab(tmp_path).create()
