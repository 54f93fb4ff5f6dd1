name: tiny
pairs:
  de-en:
    tokenized: true
    train: {source: train.de, target: train.en, alignment: train.align}
    dev: {source: dev.de, references: [dev.en]}
    test: {source: test.de, references: [test.en]}
defaults:
  grammar: {max_source_length: 4, max_terminal_length: 3}
  lm: {order: 3}
  tuning: {max_iterations: 3, restarts: 2, nbest: 20}
resources: {shards: 1}
systems:
  - hiero
  - {name: gnf-2-abc-lrm, tuning: {runs: 2}}
  - phrase-lrm
