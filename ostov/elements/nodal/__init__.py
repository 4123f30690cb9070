"""What sits at single nodes: supports, springs, masses and loads."""
