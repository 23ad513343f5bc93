"""Which colours may be used, and fitting them to the picture."""
