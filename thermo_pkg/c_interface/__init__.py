"""The library for programs that are not Python, its header, and the models that it loads."""
