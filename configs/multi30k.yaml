# yaml-language-server: $schema=../config.schema.json
#
# The systems of four papers on Multi30k, which is for non-commercial research. It is by Elliott,
# Frank, Sima'an and Specia (2016), and the Czech by Barrault et al. (2018).

name: multi30k

pairs:
  de-en:
    tokenized: true
    train:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/train.lc.norm.tok.de
        sha256: cb5a23529b65ec2061f1dc446192a9c37382b63cc75f81a0be59d34894b3a505
      target: &train-en
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/train.lc.norm.tok.en
        sha256: 08925f8e0572bcd5a006702fc5fe20e2d77c6917d4eebd576fc20de6693c2119
    dev:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/val.lc.norm.tok.de
        sha256: 97232bd273eceb7207f689527386a97e4be2616b18ada47576bdaf96c8ae1f00
      references: &dev-en
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/val.lc.norm.tok.en
        sha256: 46573ce391ae227f1c72f873392436a20ef18e0a6d518098cfbd70b77c8572ec
    test:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/test_2016_flickr.lc.norm.tok.de
        sha256: c6a33d39d48f9f510de147651316cd9d918e09ad0219df734a2f16b6baccacc4
      references: &test-en
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/test_2016_flickr.lc.norm.tok.en
        sha256: 5b7f32627cf99eced828311b955dae9800bb52bc8b91cf8b6526829e605b29d2
  cs-en:
    tokenized: true
    train:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/train.lc.norm.tok.cs
        sha256: 7645fb91efa18f94c83d493f740a5d5a941e4b01efa6a124bf2d4af040e133e0
      target: *train-en
    dev:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/val.lc.norm.tok.cs
        sha256: b87ee4917f4a0f9ca6cca03e402026c9f4437dc1bd6a7dadfd2544ecfb6c5501
      references: *dev-en
    test:
      source:
        url: https://raw.githubusercontent.com/multi30k/dataset/a3d2e0d26b56f3846f66a952536ffed4e401d05a/data/task1/tok/test_2016_flickr.lc.norm.tok.cs
        sha256: 748c8816de928732365176e5c5d2f9bbabcec9b8d4448fba2d230feb057898a7
      references: *test-en

systems:
  - hiero                           # the baseline
  - hiero-loose                     # with the loose phrases that the GNF grammars have
  - phrase
  - phrase-lrm
  # The three papers on left-to-right decoding
  - gnf-1
  - gnf-2
  - gnf-3
  - gnf-4
  - gnf-2-lrm
  - gnf-2-nvlrm
  - lr-beam
  - lr-cp
  - lr-cp-qd15
  - lr-ab
  - lr-abc
  # Beyond the papers
  - lr-best
  - lr-fast
  # Compact grammars
  - hiero-fisher
  - hiero-pattern
  - hiero-mincount
  - hiero-1nt
  - hiero-1nt-fisher
  - hiero-1nt-pattern
  - hiero-1nt-mincount
  - greedy
  - vb
  - vb-pruned
