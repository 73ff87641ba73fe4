"""Results as sentences and tables, one module a page. Nothing here imports Streamlit."""
