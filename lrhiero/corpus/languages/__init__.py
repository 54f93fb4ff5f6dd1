"""Which language a code, a name or a text stands for."""
