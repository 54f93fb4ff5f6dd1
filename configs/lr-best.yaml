# yaml-language-server: $schema=../config.schema.json
#
# What each part of lr-best adds to gnf-2-lrm, and then what splitting compounds adds. Multi30k is
# for non-commercial research. It is by Elliott, Frank, Sima'an and Specia (2016).

name: lr-best

pairs:
  de-en: &multi30k
    tokenized: true
    train:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/train.lc.norm.tok.de
        sha256: cb5a23529b65ec2061f1dc446192a9c37382b63cc75f81a0be59d34894b3a505
      target:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/train.lc.norm.tok.en
        sha256: 08925f8e0572bcd5a006702fc5fe20e2d77c6917d4eebd576fc20de6693c2119
    dev:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/val.lc.norm.tok.de
        sha256: 97232bd273eceb7207f689527386a97e4be2616b18ada47576bdaf96c8ae1f00
      references:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/val.lc.norm.tok.en
        sha256: 46573ce391ae227f1c72f873392436a20ef18e0a6d518098cfbd70b77c8572ec
    test:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/test_2016_flickr.lc.norm.tok.de
        sha256: c6a33d39d48f9f510de147651316cd9d918e09ad0219df734a2f16b6baccacc4
      references:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/test_2016_flickr.lc.norm.tok.en
        sha256: 5b7f32627cf99eced828311b955dae9800bb52bc8b91cf8b6526829e605b29d2
  de-en-split:
    <<: *multi30k
    languages: [de, en]
    split_compounds: true

defaults:
  tuning: {runs: 3}

# Each system has all that the one above it has.
systems:
  - gnf-2-lrm
  - &smoothing
    name: smoothing
    base: gnf-2-lrm
    scoring: {smoothing: kneser-ney}
  - &features
    <<: *smoothing
    name: features
    scoring: {smoothing: kneser-ney, count_features: true, shape_features: true}
  - &future-cost
    <<: *features
    name: future-cost
    search: {future_cost: rules}
  - &class-lm
    <<: *future-cost
    name: class-lm
    class_lm: {}
  - <<: *class-lm
    name: right-boundary
    search: {future_cost: rules, right_boundary: abc}
  - lr-best                         # and minimum Bayes risk selection, with a leaner search
