# The figures are the paper's; the words are ours. lrhiero/report/published.py has the format.
label: Reordering
title: A lexicalised reordering model
citation: >-
  Siahbani and Sarkar, Lexicalized Reordering for Left-to-Right Hierarchical Phrase-based
  Translation, EACL 2017
summary: >-
  Each rule is scored for being monotone, swapped or discontinuous, which a shift-reduce step
  decides as the rule is applied. The corpora are those of the paper on GNF extraction.

tables:
  - name: queries
    label: Table 2
    title: LM queries a sentence
    caption: The paper takes its means over 50 sentences, with a queue diversity of 10.
    measure: lm_queries
    digits: 1
    columns: &pairs [Cs-En, De-En, Zh-En]
    rows:
      - {label: Hiero, system: hiero, values: [6279.3, 7152.3, 6524.7]}
      - {label: Left to right with reordering, system: gnf-K-lrm, values: [2015.1, 2908.3, 2225.7]}
  - name: bleu
    label: Table 3
    title: BLEU
    caption: >-
      The paper's phrase-based rows are Moses. Its left-to-right rows have a queue diversity of 10,
      and it does not say how many gaps their rules have.
    measure: bleu
    columns: *pairs
    rows:
      - {label: Phrase-based, system: phrase, values: [20.32, 24.71, 25.68]}
      - {label: Phrase-based with reordering, system: phrase-lrm, values: [20.74, 25.99, 26.61]}
      - {label: Hiero, system: hiero, values: [20.77, 25.72, 27.65]}
      - {label: Left to right, system: gnf-K, values: [20.52, 24.96, 25.73]}
      - {label: "With Nguyen and Vogel's scoring", system: gnf-K-nvlrm, values: [20.49, 24.98, 25.90]}
      - {label: With shift-reduce scoring, system: gnf-K-lrm, values: [20.86, 25.44, 26.57]}

claims:
  - text: The reordering model raises BLEU
    system: gnf-K-lrm
    against: gnf-K
    measure: bleu
    expect: more
    table: bleu
  - text: Scored as by Nguyen and Vogel, the reordering model adds no BLEU
    system: gnf-K-nvlrm
    against: gnf-K
    measure: bleu
    expect: no gain
    table: bleu
  - text: With the reordering model, search makes two to three times fewer LM queries than CKY
    system: gnf-K-lrm
    against: hiero
    measure: lm_queries
    expect: less
    table: queries
    note: The published search has a queue diversity of 10, which adds queries.
  - text: A reordering model raises phrase-based BLEU too
    system: phrase-lrm
    against: phrase
    measure: bleu
    expect: more
    table: bleu
