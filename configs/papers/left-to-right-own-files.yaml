# yaml-language-server: $schema=../../config.schema.json
#
# The corpora and systems of Siahbani and Sarkar's three papers (AMTA 2014, EMNLP 2014, EACL 2017).
# It is for those who have the very data; left-to-right.yaml fetches what is public.
# This config has had a dry run only: docs/scale.md says what it needs.
# Put the files, or links to them, in data/ beside it, as raw text with a sentence on each line.

name: left-to-right-own-files

pairs:
  de-en:                            # 1.5M / 2,000 / 2,000 pairs in the papers
    train:
      source: &europarl
        url: http://www.statmt.org/wmt13/training-parallel-europarl-v7.tgz
        size: 657632379
        sha256: 0224c7c710c8a063dfd893b0cc0830202d61f4c75c17eb8e31836103d27d96e7
        member: training/europarl-v7.de-en.de
      target: {<<: *europarl, member: training/europarl-v7.de-en.en}
    dev: {source: data/dev2006.de, references: data/dev2006.en}
    test: {source: data/test2006.de, references: data/test2006.en}
    monolingual: data/gigaword.en   # from the LDC; or give a model of your own as `lm`

  cs-en:                            # 7.95M / 3,000 / 3,003
    train:
      - source: {<<: *europarl, member: training/europarl-v7.cs-en.cs}
        target: {<<: *europarl, member: training/europarl-v7.cs-en.en}
      - {source: data/czeng-0.9.cs, target: data/czeng-0.9.en}
    # The papers tune on 3,000 sentences of the 2008 and 2009 sets, and do not say which.
    dev: {source: data/newstest2008-2009.cs, references: data/newstest2008-2009.en}
    test:
      source: &wmt
        url: http://data.statmt.org/wmt19/translation-task/dev.tgz
        size: 38654961
        sha256: 7a7deccf82ebb05ba508dba5eb21356492224e8f630ec4f992132b029b4b25e7
        member: dev/newstest2011.cs
      references: {<<: *wmt, member: dev/newstest2011.en}
    monolingual: data/gigaword.en

  zh-en:                            # 2.3M / 1,928 / 919, all from the LDC
    train:
      - {source: data/hong-kong.zh, target: data/hong-kong.en}
      - {source: data/gale-phase-1.zh, target: data/gale-phase-1.en}
    dev:                            # Multiple-Translation Chinese, parts 1 and 3
      source: data/mtc-1-3.zh
      references: [data/mtc-1-3.en.0, data/mtc-1-3.en.1, data/mtc-1-3.en.2, data/mtc-1-3.en.3]
    test:                           # part 4
      source: data/mtc-4.zh
      references: [data/mtc-4.en.0, data/mtc-4.en.1, data/mtc-4.en.2, data/mtc-4.en.3]
    monolingual: data/gigaword.en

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
