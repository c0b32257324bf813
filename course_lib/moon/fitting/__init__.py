"""How the fitted tables are made. Students need none of this; see ``regenerate``."""
