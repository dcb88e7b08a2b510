"""Our own algorithms for the ratios that came before the paper's (docs/methods.md)."""
