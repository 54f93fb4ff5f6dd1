"""Packed, memory-mapped models and how they are stored."""
