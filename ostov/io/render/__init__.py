"""Shows a calculation: on the console, in the report, and as JSON and CSV."""
