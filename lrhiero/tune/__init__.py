"""Fitting feature weights to a dev set: MERT, MIRA and PRO."""
