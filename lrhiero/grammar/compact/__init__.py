"""Compact grammars (Sankaran, Haffari and Sarkar, AMTA 2012): induced, or pruned."""
