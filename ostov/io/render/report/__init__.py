"""The calculation report: one HTML file that needs no other and prints on A4."""

from ostov.io.render.report.page import report_html

__all__ = ["report_html"]
