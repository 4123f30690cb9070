"""Parts of a model that touch but share no node: finding them, and joining them."""
