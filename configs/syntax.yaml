# yaml-language-server: $schema=../config.schema.json
#
# Source syntax on the default corpus, with the built-in tags and chunks for German and English.

name: syntax

pairs:
  de-en: {train: {builtin: gettext}}
  en-de: {train: {builtin: gettext}}

systems:
  - hiero
  - syntax
  - joint-syntax
  - soft-syntax
  - {name: soft-syntax-2, base: soft-syntax, grammar: {gaps: 2}}

defaults:                           # the paper's limit and features, for the baseline too
  grammar: {max_source_length: 5}
  scoring: {smoothing: good-turing, features: direct}
