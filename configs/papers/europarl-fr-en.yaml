# yaml-language-server: $schema=../../config.schema.json
#
# The systems of left-to-right.yaml on the whole French-English Europarl v7, by Koehn (2005), which
# is fetched (658 MB). Neither the pair nor its dev and test sets are the papers'.
# This config has had a dry run only, and its download was not tried: see docs/scale.md.

name: europarl-fr-en

pairs:
  fr-en:
    train:
      source: &europarl
        url: http://www.statmt.org/wmt13/training-parallel-europarl-v7.tgz
        size: 657632379
        sha256: 0224c7c710c8a063dfd893b0cc0830202d61f4c75c17eb8e31836103d27d96e7
        member: training/europarl-v7.fr-en.fr
      target: {<<: *europarl, member: training/europarl-v7.fr-en.en}
    dev_size: 1000                  # both are held out of the training text
    test_size: 2000

systems:
  - hiero
  - phrase
  - phrase-lrm
  - lr-beam
  - lr-cp
  - lr-cp-qd15
  - lr-ab
  - lr-abc
  - gnf-1
  - gnf-2
  - gnf-3
  - gnf-4
  - gnf-4-nvlrm
  - gnf-4-lrm

defaults:
  grammar: {filtered: true}         # only the rules for dev and test; the results are the same

resources: {shards: 8, memory_mb: 4000}
