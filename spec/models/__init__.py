"""The bundled models. Each module has a function `declare`, which takes the model's options."""
