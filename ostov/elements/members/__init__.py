"""Beams and trusses."""
