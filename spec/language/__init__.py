"""The declaration language: everything a model is written in, and no physics."""
