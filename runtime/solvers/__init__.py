"""The Python side of each solver: its arguments, its results and its messages."""
