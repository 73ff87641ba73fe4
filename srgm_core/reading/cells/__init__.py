"""What a cell or a header means: numbers, dates, period labels and word lists."""
