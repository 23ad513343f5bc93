"""The user's edits, and iterating after them."""
