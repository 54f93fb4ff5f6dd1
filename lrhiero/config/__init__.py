"""Typed settings, and the config file that holds them."""
