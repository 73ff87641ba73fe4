"""All that draws with Streamlit: the shell, a tab's state, and the parts of the pages."""
