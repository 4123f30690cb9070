"""From a code's action to design effects: applying codes, and combining what they do."""
