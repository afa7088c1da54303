"""One module for each command, or family of commands; each registers itself on `app`."""
