"""Reads measured data from the tables that people keep."""
