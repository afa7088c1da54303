"""Physical terms that several models share."""
