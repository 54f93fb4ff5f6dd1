# yaml-language-server: $schema=../../config.schema.json
#
# The systems of Hoang and Koehn (WMT 2010) on News Commentary, which is fetched (80 MB). Its labels
# are the built-in tags and chunks, not parses, so scores don't compare with the paper's.
# soft-syntax-own-files.yaml has the very data, for those who have it parsed.
# This config has had a dry run only, and its download was not tried: see docs/scale.md.

name: soft-syntax

pairs:
  de-en:                            # 82,306 / 2,000 / 1,026 pairs in the paper
    # Stand-in: as many pairs of version 9 as the paper has of the 2009 release.
    train:
      source: &commentary
        url: http://www.statmt.org/wmt14/training-parallel-nc-v9.tgz
        size: 80418416
        sha256: cb8953f292298e6877ae433c98912b927cb0766b303f4540512ddd286c748485
        member: training/news-commentary-v9.de-en.de
      target: {<<: *commentary, member: training/news-commentary-v9.de-en.en}
    training_size: 82306
    dev_size: 2000                  # the paper also tunes on held-out pairs
    test_size: 1026                 # stand-in: held-out pairs for nc-test2007

systems: [hiero, syntax, joint-syntax, soft-syntax]

defaults:                           # the paper's limit and features, for the baseline too
  grammar: {max_source_length: 5, filtered: true}
  scoring: {smoothing: good-turing, features: direct}
  lm: {order: 3}
