"""The outcomes of the job files of `examples/`, each run once."""

from pathlib import Path

from ostov.benchmarks.end_to_end.summary import Near, compare_summary, outcome, summary_figures

EXAMPLES = Path(__file__).parents[1] / "examples"


def cautions(name):
    return outcome(name).cautions


def summary(name):
    return {figure.name: figure.value for figure in summary_figures(name)}


def check_summary(name, expected):
    """For an example that `ostov verify end-to-end` does not run. A value may be a `pytest.approx`."""
    expected = {
        key: Near(value.expected, value.rel or 0, value.abs or 0) if hasattr(value, "expected") else value
        for key, value in expected.items()
    }
    assert [row for row in compare_summary(name, expected, "").checks if not row.passed] == []
