"""Where the dashboard's own files are: inside the package once installed, else in the checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
HOME = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parent
APP = HOME / "app.py"
PAGES = HOME / "pages"
SAMPLES = HOME / "data"
WEB = PACKAGE / "web"
SHELL = WEB / "shell.py"
SETTINGS_VARIABLE = "SRGM_SIGN_IN"
"""Names the settings file, which holds sign-in, trackers or both."""
