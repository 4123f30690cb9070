"""The wind on any crane, added up part by part as GOST 1451-65 does it, without a frame."""
