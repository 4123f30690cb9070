"""Compiled kernels on disk, in a copy of the module that compiles them."""

import os
import shutil
import subprocess
import sys

import pytest

from ostov.linalg.cholesky import blas

KERNEL = """
from blas import compiled
from constants import WIDTH

@compiled
def width():
    return WIDTH

print(width(), len(width.stats.cache_hits))
"""


@pytest.fixture
def package(tmp_path):
    shutil.copy(blas.__file__, tmp_path)
    (tmp_path / "kernel.py").write_text(KERNEL)
    (tmp_path / "constants.py").write_text("WIDTH = 256")
    return tmp_path


def width_and_cache_hits(package, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | variables
    return subprocess.check_output([sys.executable, "-B", "kernel.py"], cwd=package, env=environment, text=True).split()


def test_a_kernel_is_cached_until_a_file_beside_it_changes(package):
    assert [width_and_cache_hits(package) for _ in range(2)] == [["256", "0"], ["256", "1"]]
    (package / "constants.py").write_text("WIDTH = 128")
    assert width_and_cache_hits(package) == ["128", "0"]


def test_a_kernel_runs_where_no_cache_can_be_written(package):
    no_folder = package / "__pycache__"
    no_folder.touch()
    assert width_and_cache_hits(package, HOME=str(no_folder), XDG_CACHE_HOME=str(no_folder)) == ["256", "0"]
