"""The meeting's views of the past: What changed, History, and shipping."""
