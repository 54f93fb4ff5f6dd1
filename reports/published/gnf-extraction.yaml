# The figures are the paper's; the words are ours. lrhiero/report/published.py has the format.
label: GNF extraction
title: Rules with any number of gaps
citation: >-
  Siahbani and Sarkar, Expressive Hierarchical Rule Extraction for Left-to-Right Translation,
  AMTA 2014
summary: >-
  A dynamic program extracts GNF rules with any number of gaps. The paper sets grammars with one
  to four gaps against Hiero in size, coverage, BLEU and search effort.

corpora:
  - {name: Cs-En, train: 7950000, dev: 3000, test: 3003}
  - {name: De-En, train: 1500000, dev: 2000, test: 2000}
  - {name: Zh-En, train: 2300000, dev: 1928, test: 919}

tables:
  - name: size
    label: Table 2
    title: Grammar size
    caption: Rules before any filtering to the dev and test sets.
    measure: rules
    digits: 1
    unit: millions
    columns: &pairs [Cs-En, De-En, Zh-En]
    rows:
      - {label: Hiero, system: hiero, values: [1961.6, 858.5, 471.8]}
      - {label: Hiero's rules that are in GNF, system: lr-cp, values: [306.3, 116.0, 100.9]}
      - {label: GNF with 4 gaps, system: gnf-4, values: [380.9, 214.9, 190.0]}
  - name: coverage
    label: Table 3
    title: Dev sentences reached
    caption: >-
      Sentences whose reference forced decoding can derive. The paper calls the second row GNF-2,
      but the paper on left-to-right search gives the same three figures for the rules of Hiero
      that are in GNF.
    measure: covered
    digits: 0
    columns: *pairs
    rows:
      - {label: Hiero, system: hiero, values: [318, 351, 187]}
      - {label: Hiero's rules that are in GNF, system: lr-cp, values: [278, 300, 132]}
      - {label: GNF with 4 gaps, system: gnf-4, values: [306, 375, 163]}
  - name: bleu
    label: Table 4
    title: BLEU
    caption: >-
      The two rows called left to right use those of Hiero's rules that are in GNF. The paper names
      no queue diversity, but its 26.10 for cube pruning on Zh-En is what the paper on left-to-right
      search gives for a diversity of 15.
    measure: bleu
    columns: *pairs
    rows:
      - {label: Hiero, system: hiero, values: [20.77, 25.72, 27.69]}
      - {label: "Left to right, beam search", system: lr-beam, values: [20.72, 25.05, 25.99]}
      - {label: "Left to right, cube pruning", system: lr-cp, values: [20.52, 25.07, 26.10]}
      - {label: GNF with 1 gap, system: gnf-1, values: [20.38, 24.20, 25.81]}
      - {label: GNF with 2 gaps, system: gnf-2, values: [20.49, 25.32, 25.92]}
      - {label: GNF with 3 gaps, system: gnf-3, values: [20.50, 25.34, 26.13]}
      - {label: GNF with 4 gaps, system: gnf-4, values: [20.50, 25.34, 26.10]}

figures:
  - name: effort
    label: Figure 5
    title: Search effort
    caption: >-
      Means over the test set. The paper draws its own from 50 sentences, and its text gives no
      numbers for them.
    kind: effort
    systems: [hiero, lr-beam, lr-cp, gnf-4]

claims:
  - text: A GNF grammar is several times smaller than Hiero's
    system: lr-cp
    against: hiero
    measure: rules
    expect: less
    table: size
  - text: With four gaps, GNF is still several times smaller than Hiero
    system: gnf-4
    against: hiero
    measure: rules
    expect: less
    table: size
  - text: More gaps reach more sentences
    system: gnf-4
    against: lr-cp
    measure: covered
    expect: more
    note: The paper compares with Hiero's rules in GNF, so longer rules count as well as more gaps.
    table: coverage
  - text: Gaps beyond the second add no BLEU
    system: gnf-4
    against: gnf-2
    measure: bleu
    expect: no gain
    table: bleu
  - text: With four gaps, left-to-right search still makes fewer LM queries than CKY
    system: gnf-4
    against: hiero
    measure: lm_queries
    expect: less
    published: a chart only
