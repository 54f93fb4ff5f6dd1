# yaml-language-server: $schema=../../config.schema.json
#
# The corpora and systems of Sankaran, Haffari and Sarkar (AMTA 2012).
# It is for those who have the very data; compact-grammars.yaml fetches what is public.
# This config has had a dry run only: docs/scale.md says what it needs.
# Put the files, or links to them, in data/ beside it, with a sentence on each line.

name: compact-grammars-own-files

pairs:
  ar-en:                            # the ISI corpus: 1.1M / 1,982 / 987 pairs in the paper
    train: {source: data/isi.ar, target: data/isi.en}
    dev: {source: data/dev.ar-en.ar, references: data/dev.ar-en.en}
    test: {source: data/test.ar-en.ar, references: data/test.ar-en.en}
    monolingual: data/gigaword.en   # from the LDC; or give a model of your own as `lm`

  en-es:                            # WMT 2010 without the UN corpus: 1.7M / 5,061 / 2,489
    train:
      - {source: data/europarl-v5.es-en.en, target: data/europarl-v5.es-en.es}
      - {source: data/news-commentary10.es-en.en, target: data/news-commentary10.es-en.es}
    dev: {source: data/dev.es-en.en, references: data/dev.es-en.es}
    test:
      source: &wmt
        url: http://data.statmt.org/wmt19/translation-task/dev.tgz
        size: 38654961
        sha256: 7a7deccf82ebb05ba508dba5eb21356492224e8f630ec4f992132b029b4b25e7
        member: dev/newstest2010.en
      references: {<<: *wmt, member: dev/newstest2010.es}
    monolingual: data/un.es

  ko-en:                            # the University of Rochester's corpus: 59,218 / 1,118 / 1,118
    tokenized: true                 # the paper splits Korean into morphemes; lrhiero cannot
    casing: lowercase
    train: {source: data/rochester.train.ko, target: data/rochester.train.en}
    dev: {source: data/rochester.dev.ko, references: data/rochester.dev.en}
    test: {source: data/rochester.test.ko, references: data/rochester.test.en}
    monolingual: data/gigaword.tokenized.en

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
