"""What the methods of a loaded model return: states, equilibria and diagrams."""
