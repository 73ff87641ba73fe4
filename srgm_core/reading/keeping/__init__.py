"""What is saved of a file: the cells that a reading can use."""
