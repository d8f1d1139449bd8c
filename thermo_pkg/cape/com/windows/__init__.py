"""The modules that can be imported only on Windows. Their ignored types are names that Linux lacks."""
