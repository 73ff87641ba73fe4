"""The papers' own questions, one module or folder for each."""
