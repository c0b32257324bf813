"""Where data/ is, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]

# A wheel has its own copy of data/. In an editable install that copy may be out of date, so the
# checkout's is preferred.
IS_CHECKOUT = (PACKAGE.parent / "data/solar.toml").exists()
DATA = (PACKAGE.parent if IS_CHECKOUT else PACKAGE) / "data"
