"""The style, and the marks and constructions that several chapters share."""
