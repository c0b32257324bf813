"""Where data/ is, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries its own copy. An editable install leaves that stale, so the checkout's wins.
IS_CHECKOUT = (PACKAGE.parent / "data/solar.toml").exists()
DATA = (PACKAGE.parent if IS_CHECKOUT else PACKAGE) / "data"
