# yaml-language-server: $schema=../config.schema.json
#
# The systems of four papers on the default corpus. The fifth needs labels: see syntax.yaml.

name: full

pairs:
  de-en: {train: {builtin: gettext}}
  cs-en: {train: {builtin: gettext}}
  zh-en: {train: {builtin: gettext}}

systems:
  - hiero                           # the baseline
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
