"""The fault exposure ratio K (Malaiya et al.), and defects against coverage."""
