"""From a model to a loaded library: its C, the compiler, the cache and cffi."""
