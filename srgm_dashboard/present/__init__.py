"""Results as words, tables and charts. All of it is pure, and serves pages and reports alike."""
