"""The reports: slides, HTML, Excel, JSON, JUnit XML and a few lines of text."""
