"""The bundled models. Each has a function that declares it, and takes its options."""
