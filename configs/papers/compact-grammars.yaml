# yaml-language-server: $schema=../../config.schema.json
#
# The systems of Sankaran, Haffari and Sarkar (AMTA 2012) on English-Spanish, whose data is public
# and is fetched (3.1 GB). Stand-ins are marked below, so scores don't compare with the paper's.
# compact-grammars-own-files.yaml has the very data, with Arabic and Korean, for those who own it.
# This config has had a dry run only, and its downloads were not tried: see docs/scale.md.

name: compact-grammars

pairs:
  en-es:                            # 1.7M / 5,061 / 2,489 pairs in the paper
    # Stand-in: Europarl v7 for WMT 2010's Europarl v5 and News Commentary.
    train:
      source: &europarl
        url: http://www.statmt.org/wmt13/training-parallel-europarl-v7.tgz
        size: 657632379
        sha256: 0224c7c710c8a063dfd893b0cc0830202d61f4c75c17eb8e31836103d27d96e7
        member: training/europarl-v7.es-en.en
      target: {<<: *europarl, member: training/europarl-v7.es-en.es}
    # Stand-in: one year's set, which is smaller than the paper's.
    dev:
      source: &wmt
        url: http://data.statmt.org/wmt19/translation-task/dev.tgz
        size: 38654961
        sha256: 7a7deccf82ebb05ba508dba5eb21356492224e8f630ec4f992132b029b4b25e7
        member: dev/newstest2009.en
      references: {<<: *wmt, member: dev/newstest2009.es}
    test:
      source: {<<: *wmt, member: dev/newstest2010.en}
      references: {<<: *wmt, member: dev/newstest2010.es}
    # Stand-in: the UN corpus of WMT 2013 for that of 2010. Leave it out to fetch 2.4 GB less.
    monolingual:
      url: http://www.statmt.org/wmt13/training-parallel-un.tgz
      size: 2365634246
      sha256: 29141b5c1eba149a94f7a59d3b1a834b2e47fe0f8758d68dcd77a3d3f497ee47
      member: un/undoc.2000.es-en.es

systems:
  - hiero
  - hiero-fisher
  - hiero-pattern
  - hiero-mincount
  - hiero-1nt
  - hiero-1nt-fisher
  - hiero-1nt-mincount
  - greedy
  - vb
  - vb-pruned

resources: {shards: 16, threads: 8, memory_mb: 30000}
