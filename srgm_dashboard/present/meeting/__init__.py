"""What the release meeting says, for the page and the reports."""
