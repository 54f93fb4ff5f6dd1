# The figures are the paper's; the words are ours. lrhiero/report/published.py has the format.
label: Source syntax
title: Source syntax as a soft constraint
citation: Hoang and Koehn, Improved Translation with Source Syntax Labels, WMT 2010
summary: >-
  A gap may carry a label from a parse or chunking of the source. The paper requires labels, sets
  a labelled grammar beside Hiero's, or lets one rule mix labelled gaps with plain ones.

corpora:
  - {name: De-En, train: 82306, dev: 2000, test: 1026}

tables:
  - name: bleu
    label: Table 2
    title: BLEU
    measure: bleu
    digits: 1
    columns: ["De-En, parses", "De-En, chunks"]
    rows:
      - {label: Hiero, system: hiero, values: [15.9, 16.3]}
      - {label: Labelled rules only, system: syntax, values: [14.9, null]}
      - {label: Both grammars side by side, system: joint-syntax, values: [16.1, null]}
      - {label: Soft syntax, system: soft-syntax, values: [16.7, 16.8]}
  - name: reach
    label: Table 3
    title: Percentage of training pairs that their own rules derive
    caption: Each of the first 1,000 pairs is decoded with the rules extracted from it alone.
    measure: own_reach
    digits: 1
    columns: ["De-En, parses"]
    rows:
      - {label: Hiero, system: hiero, values: [57.8]}
      - {label: Labelled rules only, system: syntax, values: [11.3]}
      - {label: Both grammars side by side, system: joint-syntax, values: [57.9]}
      - {label: Soft syntax, system: soft-syntax, values: [58.5]}
  - name: gaps
    label: Table 5
    title: BLEU of soft syntax by the most gaps in a rule
    measure: bleu
    digits: 1
    columns: ["De-En, parses"]
    rows:
      - {label: 2 gaps, system: soft-syntax+gaps=2, values: [16.5]}
      - {label: 3 gaps, system: soft-syntax, values: [16.8]}
      - {label: 5 gaps, system: soft-syntax+gaps=5, values: [16.8]}
  - name: from-english
    label: Table 6
    title: BLEU from English
    measure: bleu
    digits: 1
    source_language: en
    columns: [En-De]
    rows:
      - {label: Hiero, system: hiero, values: [10.2]}
      - {label: Soft syntax, system: soft-syntax, values: [10.6]}

figures:
  - name: spans
    label: Figure 2
    title: Rules used, by the source words under them
    caption: The paper finds more one-word rules and fewer long ones with soft syntax.
    kind: spans
    systems: [hiero, syntax, joint-syntax, soft-syntax]
  - name: glue
    label: Figures 3 and 9
    title: Glue rules used, by the source words under them
    caption: The paper finds less glue with soft syntax.
    kind: glue
    systems: [hiero, syntax, joint-syntax, soft-syntax]

claims:
  - text: Soft syntax raises BLEU
    system: soft-syntax
    against: hiero
    measure: bleu
    expect: more
    table: bleu
  - text: Requiring labels loses BLEU
    system: syntax
    against: hiero
    measure: bleu
    expect: less
    table: bleu
  - text: A labelled grammar beside Hiero's adds no BLEU
    system: joint-syntax
    against: hiero
    measure: bleu
    expect: no gain
    table: bleu
  - text: Requiring labels puts training pairs out of reach
    system: syntax
    against: hiero
    measure: own_reach
    expect: less
    table: reach
  - text: Soft syntax reaches more training pairs
    system: soft-syntax
    against: hiero
    measure: own_reach
    expect: more
    table: reach
  - text: Soft syntax needs less glue
    system: soft-syntax
    against: hiero
    measure: glue_rules
    expect: less
    published: a chart only
