import pytest

from ostov.io import read_mesh


@pytest.fixture
def read(tmp_path):
    """Writes files by their names, and reads the first."""

    def read(files, **options):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_mesh(tmp_path / next(iter(files)), **options)

    return read
