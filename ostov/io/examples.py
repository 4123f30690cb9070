"""The commented job files that `ostov new` prints."""

from pathlib import Path

from ostov.checks import pick

PACKAGE = Path(__file__).parents[1]


def examples() -> dict[str, Path]:
    # A wheel carries the repository's examples folder inside the package: see setup.py.
    folder = PACKAGE / "examples" if (PACKAGE / "examples").is_dir() else PACKAGE.parent / "examples"
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


def example_text(kind: str) -> str:
    return pick("kind of job", kind, examples()).read_text(encoding="utf-8")
