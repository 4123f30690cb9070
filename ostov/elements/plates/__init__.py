"""Plates and flat shells."""
