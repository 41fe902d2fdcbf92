"""Trains the two networks whose weights Kerf embeds. See docs/model.md."""
