"""The record of a calculation: its steps, checks, text and tables."""
