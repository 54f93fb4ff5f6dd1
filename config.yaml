# yaml-language-server: $schema=config.schema.json
#
# The default experiment: what each extra gap in a rule buys, for three language pairs.
# docs/config.md lists every key. `lrhiero init` writes a file like this for your own corpus.

name: default                       # outputs go to results/default/ and reports/default/

pairs:
  # The translated messages of three open-source programs, taken from their wheels. The dev and
  # test sets are held out of them.
  de-en: {train: {builtin: gettext}}
  cs-en: {train: {builtin: gettext}}
  zh-en: {train: {builtin: gettext}}

systems:
  - hiero                           # the baseline, as it comes first: Chiang's grammar with CKY
  - gnf-1                           # left-to-right decoding, with at most one gap in a rule
  - gnf-2
  - gnf-3
  - gnf-4
  - gnf-4-lrm                       # with the lexicalised reordering model
