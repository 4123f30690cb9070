"""Which modes count as one. The rules lie in `ostov.like_periods`, since the solver and the codes need them too."""

from ostov.like_periods import correlation, like_groups, likeness, plane_modes

__all__ = ["correlation", "like_groups", "likeness", "plane_modes"]
