"""Reads the meshes, records and saved models that a job names: a structure cannot, since it knows no files."""

from pathlib import Path
from typing import Any

from ostov import io
from ostov.io.jobs.values import Reading


def with_content(record: Any, reading: Reading) -> Any:
    """`record`, with the content of its file if it is an attachment."""
    read = READERS.get(type(record).__name__) if type(record).__module__.startswith("ostov.") else None
    if read:
        path = reading.folder / record.path.replace("\\", "/")
        reading.files.append(path)
        object.__setattr__(record, "content", read(path, record))
    return record


def _accelerogram(path: Path, record: Any) -> Any:
    options = {key: getattr(record, key) for key in ("step", "channel", "sheet", "encoding")}
    return io.read_record(path, unit=record.unit or None, **options)


# By name, so that reading one kind of job does not import the others.
READERS = {
    "SavedFile": lambda path, record: io.load_model(path),
    "MeshFile": lambda path, record: io.read_mesh(path, scale=record.unit, file_format=record.file_format),
    "RecordFile": _accelerogram,
}
