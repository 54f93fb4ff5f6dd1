# yaml-language-server: $schema=config.schema.json
#
# The default experiment: what each extra gap in a rule buys, for three language pairs, and every
# claim of the three papers on left-to-right decoding, for one of them.
# docs/config.md and docs/inputs.md explain the keys. `lrhiero init` writes a file like this for
# your own corpus.

name: default                       # outputs go to results/default/ and reports/default/

pairs:
  # The translated messages of three open-source programs, taken from their wheels. The dev and
  # test sets are held out of them.
  de-en: {train: {builtin: gettext}}
  cs-en: {train: {builtin: gettext}}
  zh-en: {train: {builtin: gettext}}

systems:
  - hiero-loose                     # the baseline, as it comes first: CKY with the same phrases
  - gnf-1                           # left-to-right decoding, with at most one gap in a rule
  - gnf-2
  - gnf-3
  - gnf-4
  - gnf-4-lrm                       # with the lexicalised reordering model
  # The papers' other systems, on the pair where their effects are largest.
  - {name: hiero, pairs: [zh-en]}           # Chiang's grammar, without loose phrases
  - {name: gnf-4-nvlrm, pairs: [zh-en]}     # reordering scored as by Nguyen and Vogel
  - {name: lr-cp, pairs: [zh-en]}           # Hiero's rules that are in GNF
  - {name: lr-cp-qd15, pairs: [zh-en]}      # with queue diversity
  - {name: lr-ab, pairs: [zh-en]}           # with right-boundary rules
  - {name: lr-abc, pairs: [zh-en]}
  - {name: phrase, pairs: [zh-en]}
  - {name: phrase-lrm, pairs: [zh-en]}
