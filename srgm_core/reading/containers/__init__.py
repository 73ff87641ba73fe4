"""From bytes to grids: encodings, delimited text, workbooks, JSON and markup."""
