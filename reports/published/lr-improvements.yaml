# The figures are the paper's; the words are ours. lrhiero/report/published.py has the format.
label: Left-to-right search
title: Queue diversity and right-boundary rules
citation: >-
  Siahbani and Sarkar, Two Improvements to Left-to-Right Decoding for Hierarchical Phrase-based
  Machine Translation, EMNLP 2014
summary: >-
  Queue diversity lets each cube offer several candidates at once, and right-boundary rules let a
  rule leave the end of its span for later. The corpora are those of the paper on GNF extraction.

tables:
  - name: bleu
    label: Table 2a
    title: BLEU
    caption: On Zh-En, the paper's last two rows also have a queue diversity of 15.
    measure: bleu
    columns: &pairs [Cs-En, De-En, Zh-En]
    rows:
      - {label: Hiero, system: hiero, values: [20.77, 25.72, 27.65]}
      - {label: "Left to right, beam search", system: lr-beam, values: [20.72, 25.10, 25.99]}
      - {label: "Cube pruning, as published in 2013", values: [20.15, 24.83, null]}
      - {label: Cube pruning, system: lr-cp, values: [20.68, 25.14, 24.44]}
      - {label: Queue diversity 15, system: lr-cp-qd15, values: [null, null, 26.10]}
      - {label: "Right-boundary rules a, b", system: lr-ab, values: [20.88, 25.22, 26.55]}
      - {label: "Right-boundary rules a, b, c", system: lr-abc, values: [20.89, 25.22, 26.52]}
  - name: size
    label: Table 3
    title: Grammar size
    caption: The paper on GNF extraction gives 306.3 for the second grammar on Cs-En.
    measure: rules
    digits: 1
    unit: millions
    columns: *pairs
    rows:
      - {label: Hiero, system: hiero, values: [1961.6, 858.5, 471.9]}
      - {label: Left to right, system: lr-cp, values: [266.5, 116.0, 100.9]}
  - name: coverage
    label: Table 4
    title: Dev sentences reached
    caption: The paper counts within a sample of its dev sets.
    measure: covered
    digits: 0
    columns: *pairs
    rows:
      - {label: Hiero, system: hiero, values: [318, 351, 187]}
      - {label: Left to right, system: lr-cp, values: [278, 300, 132]}
      - {label: "Right-boundary rules a, b, c", system: lr-abc, values: [338, 361, 174]}

figures:
  - name: effort
    label: Table 2b
    title: Search effort
    caption: >-
      Means over the test set. On Cs-En and De-En the paper finds a half to a third of Hiero's
      queries.
    kind: effort
    systems: [hiero, lr-beam, lr-cp, lr-cp-qd15, lr-ab, lr-abc]

claims:
  - text: Left-to-right search makes two to three times fewer LM queries than CKY
    system: lr-ab
    against: hiero
    measure: lm_queries
    expect: less
    sizes: [0.3333, 0.5]
    note: The paper claims it for Cs-En and De-En.
  - text: Queue diversity repairs search errors
    system: lr-cp-qd15
    against: lr-cp
    measure: search_errors
    expect: less
    note: The paper infers them from BLEU on Zh-En, and counts none.
  - text: Queue diversity raises BLEU
    system: lr-cp-qd15
    against: lr-cp
    measure: bleu
    expect: more
    table: bleu
    columns: [Cs-En, De-En]
    columns_from: {zh: [Zh-En]}
    note: >-
      The figure is of Zh-En. The paper saw no need for it on Cs-En and De-En, so pairs from other
      languages are judged by direction alone.
  - text: Right-boundary rules reach more sentences
    system: lr-abc
    against: lr-cp
    measure: covered
    expect: more
    table: coverage
  - text: Right-boundary rules of types a and b raise BLEU
    system: lr-ab
    against: lr-cp
    measure: bleu
    expect: more
    table: bleu
    against_in: {Zh-En: lr-cp-qd15}
    note: On Zh-En, both published systems have a queue diversity of 15.
  - text: Type c adds no BLEU
    system: lr-abc
    against: lr-ab
    measure: bleu
    expect: no gain
    table: bleu
  - text: With right-boundary rules, left-to-right search comes close to Hiero's BLEU
    system: lr-ab
    against: hiero
    measure: bleu
    expect: close
    table: bleu
    columns: [Cs-En, De-En]
    columns_from: {zh: [Zh-En]}
    note: Only on Zh-En is the paper 1.10 behind, so only pairs from Chinese may be.
