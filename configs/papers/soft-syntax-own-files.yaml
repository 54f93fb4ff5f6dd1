# yaml-language-server: $schema=../../config.schema.json
#
# The corpus and systems of Hoang and Koehn (WMT 2010): News Commentary 2009, with German parses.
# It is for those who have the very data; soft-syntax.yaml fetches what is public.
# This config has had a dry run only: docs/scale.md says what it needs.
# Put the files, or links to them, in data/ beside it. The text is tokenised as the parses are.

name: soft-syntax-own-files

pairs:
  de-en:                            # 82,306 / 2,000 / 1,026 pairs in the paper
    tokenized: true
    casing: lowercase
    # Without the `labels`, the systems use the built-in tags and chunks.
    train:
      source: data/news-commentary09.de-en.de
      target: data/news-commentary09.de-en.en
      labels: data/news-commentary09.de-en.parsed.de
    dev_size: 2000                  # the paper also tunes on held-out pairs
    test:
      source: data/nc-test2007.de
      references: data/nc-test2007.en
      labels: data/nc-test2007.parsed.de

systems: [hiero, syntax, joint-syntax, soft-syntax]

defaults:                           # the paper's limit and features, for the baseline too
  grammar: {max_source_length: 5, filtered: true}
  scoring: {smoothing: good-turing, features: direct}
  lm: {order: 3}
