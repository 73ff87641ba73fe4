"""From a grid to FailureData: count tables, issue lists, failure times and other tools."""
