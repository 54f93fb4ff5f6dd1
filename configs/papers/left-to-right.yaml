# yaml-language-server: $schema=../../config.schema.json
#
# The systems of Siahbani and Sarkar's three papers (AMTA 2014, EMNLP 2014, EACL 2017), on the
# public part of their data, which is fetched (777 MB). Scores don't compare with the papers':
# Chinese-English and the language model's Gigaword are the LDC's, and stand-ins are marked below.
# left-to-right-own-files.yaml has the very data, for those who own it.
# This config has had a dry run only, and its downloads were not tried: see docs/scale.md.

name: left-to-right

pairs:
  de-en:                            # 1.5M / 2,000 / 2,000 pairs in the papers
    train:
      source: &europarl
        url: http://www.statmt.org/wmt13/training-parallel-europarl-v7.tgz
        size: 657632379
        sha256: 0224c7c710c8a063dfd893b0cc0830202d61f4c75c17eb8e31836103d27d96e7
        member: training/europarl-v7.de-en.de
      target: {<<: *europarl, member: training/europarl-v7.de-en.en}
    # Stand-ins: Europarl's own pairs, held out, for the Europarl sets of WMT 2006.
    dev_size: 2000
    test_size: 2000

  cs-en:                            # 7.95M / 3,000 / 3,003
    train:
      - source: {<<: *europarl, member: training/europarl-v7.cs-en.cs}
        target: {<<: *europarl, member: training/europarl-v7.cs-en.en}
      # Stand-in: News Commentary v9 for CzEng 0.9, which is most of the papers' corpus.
      - source: &commentary
          url: http://www.statmt.org/wmt14/training-parallel-nc-v9.tgz
          size: 80418416
          sha256: cb8953f292298e6877ae433c98912b927cb0766b303f4540512ddd286c748485
          member: training/news-commentary-v9.cs-en.cs
        target: {<<: *commentary, member: training/news-commentary-v9.cs-en.en}
    # Stand-in: the papers tune on 3,000 sentences of the 2008 and 2009 sets, and do not say which.
    dev:
      source: &wmt
        url: http://data.statmt.org/wmt19/translation-task/dev.tgz
        size: 38654961
        sha256: 7a7deccf82ebb05ba508dba5eb21356492224e8f630ec4f992132b029b4b25e7
        member: dev/newstest2009.cs
      references: {<<: *wmt, member: dev/newstest2009.en}
    test:
      source: {<<: *wmt, member: dev/newstest2011.cs}
      references: {<<: *wmt, member: dev/newstest2011.en}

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

resources: {shards: 32, threads: 8, memory_mb: 30000}
