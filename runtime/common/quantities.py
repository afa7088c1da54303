"""The gas constant, and the SI unit of each property."""

R = 8.31446261815324
"""In J/(mol K)."""

UNITS = {
    "T": "K",
    "rho": "mol/m3",
    "p": "Pa",
    "Z": "",
    "u": "J/mol",
    "h": "J/mol",
    "s": "J/(mol K)",
    "a": "J/mol",
    "g": "J/mol",
    "cv": "J/(mol K)",
    "cp": "J/(mol K)",
    "w": "m/s",
    "joule_thomson": "K/Pa",
    "compressibility": "1/Pa",
    "expansivity": "1/K",
    "molar_mass": "kg/mol",
}
"""In the order of ``eos_state``, in ``c/properties.h``."""
