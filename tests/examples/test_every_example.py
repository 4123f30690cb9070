import re
from pathlib import Path

from examples_summary import EXAMPLES


def test_every_example_has_its_summary_checked():
    tests = "".join(file.read_text(encoding="utf-8") for file in Path(__file__).parents[1].rglob("test_*.py"))
    checked = set(re.findall(r'check_summary\(\s*"([\w-]+)"', tests))
    assert {file.stem for file in EXAMPLES.glob("*.toml")} - checked == set()
