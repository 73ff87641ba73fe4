"""Choose among a file's sheets and tables, by taking the likely ones through the stages."""
