# The figures are the paper's; the words are ours. lrhiero/report/published.py has the format.
label: Compact grammars
title: Compact grammars
citation: >-
  Sankaran, Haffari and Sarkar, Compact Rule Extraction for Hierarchical Phrase-based Translation,
  AMTA 2012
summary: >-
  A greedy cover and Variational Bayes choose few rules to explain the training phrases, and are
  set against three ways of pruning Hiero. The paper has a table for each corpus, and here there
  is one for each measure.

corpora:
  - {name: Ar-En, train: 1100000, dev: 1982, test: 987}
  - {name: En-Es, train: 1700000, dev: 5061, test: 2489}
  - {name: Ko-En, train: 59218, dev: 1118, test: 1118}

tables:
  - name: bleu
    label: Tables 2 to 4
    title: BLEU
    caption: >-
      The paper keeps phrase pairs seen 3 times for Ar-En, and 10 or 20 times for En-Es. Its
      chosen cut-off is 0.25 for Ko-En and otherwise 1; the other is 1.5 for Ar-En and 0.1 for
      Ko-En.
    measure: bleu
    columns: &corpora [Ar-En, En-Es 10, En-Es 20, Ko-En]
    rows:
      - {label: Hiero, system: hiero, values: [33.11, 26.72, 24.95, 7.53]}
      - {label: "Hiero, Fisher's test", system: hiero-fisher, values: [32.84, null, null, 6.85]}
      - {label: "Hiero, patterns", system: hiero-pattern, values: [32.52, null, null, null]}
      - {label: "Hiero, count cut-off", system: hiero-mincount, values: [31.68, null, null, null]}
      - {label: One gap, system: hiero-1nt, values: [33.08, 26.63, 24.94, 7.25]}
      - {label: "One gap, Fisher's test", system: hiero-1nt-fisher, values: [32.80, null, null, 6.93]}
      - {label: "One gap, patterns", system: hiero-1nt-pattern, values: [32.40, null, null, null]}
      - {label: "One gap, count cut-off", system: hiero-1nt-mincount, values: [31.64, null, null, null]}
      - {label: Greedy, system: greedy, values: [31.20, 25.51, 23.88, 7.04]}
      - {label: Variational Bayes, system: vb, values: [33.13, 26.58, 25.65, 7.28]}
      - {label: "VB, chosen cut-off", system: vb-pruned, values: [33.05, 26.55, 25.86, 7.51]}
      - {label: "VB, other cut-off", values: [32.44, null, null, 7.40]}
  - name: size
    label: Tables 2 to 4
    title: Grammar size
    measure: rules
    unit: millions
    columns: *corpora
    rows:
      - {label: Hiero, system: hiero, values: [4.82, 3.14, 1.95, 2.64]}
      - {label: "Hiero, Fisher's test", system: hiero-fisher, values: [4.70, null, null, 0.75]}
      - {label: "Hiero, patterns", system: hiero-pattern, values: [3.59, null, null, null]}
      - {label: "Hiero, count cut-off", system: hiero-mincount, values: [2.24, null, null, null]}
      - {label: One gap, system: hiero-1nt, values: [3.71, 2.91, 1.93, 1.83]}
      - {label: "One gap, Fisher's test", system: hiero-1nt-fisher, values: [3.59, null, null, 0.56]}
      - {label: "One gap, patterns", system: hiero-1nt-pattern, values: [3.43, null, null, null]}
      - {label: "One gap, count cut-off", system: hiero-1nt-mincount, values: [2.28, null, null, null]}
      - {label: Greedy, system: greedy, values: [1.88, 1.95, 1.90, 1.27]}
      - {label: Variational Bayes, system: vb, values: [3.75, 2.91, 2.31, 2.30]}
      - {label: "VB, chosen cut-off", system: vb-pruned, values: [2.90, 2.58, 1.97, 1.12]}
      - {label: "VB, other cut-off", values: [1.84, null, null, 2.11]}
  - name: speed
    label: Tables 2 and 4
    title: Sentences a minute
    caption: Ours are for a minute of one CPU. Only the ratios within a column compare.
    measure: sentences_per_minute
    columns: [Ar-En, Ko-En]
    rows:
      - {label: Hiero, system: hiero, values: [3.62, 3.82]}
      - {label: "Hiero, Fisher's test", system: hiero-fisher, values: [3.73, 5.89]}
      - {label: "Hiero, patterns", system: hiero-pattern, values: [4.99, null]}
      - {label: "Hiero, count cut-off", system: hiero-mincount, values: [5.57, null]}
      - {label: One gap, system: hiero-1nt, values: [4.43, 4.85]}
      - {label: "One gap, Fisher's test", system: hiero-1nt-fisher, values: [4.87, 5.97]}
      - {label: "One gap, patterns", system: hiero-1nt-pattern, values: [5.36, null]}
      - {label: "One gap, count cut-off", system: hiero-1nt-mincount, values: [5.70, null]}
      - {label: Greedy, system: greedy, values: [6.53, 5.25]}
      - {label: Variational Bayes, system: vb, values: [4.62, 4.73]}
      - {label: "VB, chosen cut-off", system: vb-pruned, values: [4.87, 5.41]}
      - {label: "VB, other cut-off", values: [5.33, 4.83]}

figures:
  - name: overlap
    label: Figure 4
    title: Rules that two grammars don't share
    caption: Each figure is the percentage of one grammar's rules that the other lacks.
    kind: overlap
    systems: [greedy, vb-pruned]
    # Rules with gaps, then without; for each, those of the first grammar and of the second.
    values: {Ar-En: [35, 81, 12, 29]}
  - name: entropy
    label: Figure 5
    title: Which grammar is surer of a phrase
    caption: >-
      For two-word source phrases, how often each grammar has the lower entropy of p(e|f). On
      Ar-En the paper finds Variational Bayes ahead in 10 of its 13 ranges of frequency.
    kind: entropy
    systems: [hiero-1nt, vb]
    # The same best translation; and of those, a higher probability in the compact grammar.
    values: {Ar-En: [88.5, 73]}

claims:
  - text: Pruned Variational Bayes is at least 17.8% smaller than Hiero
    system: vb-pruned
    against: hiero
    measure: rules
    expect: less
    is_bound: true
    table: size
    columns: [Ar-En, En-Es 10, Ko-En]
    note: On En-Es 20 the paper's grammar is 1% larger than Hiero's, and it claims no saving there.
  - text: Pruned Variational Bayes keeps Hiero's BLEU
    system: vb-pruned
    against: hiero
    measure: bleu
    expect: close
    table: bleu
  - text: Pruned Variational Bayes decodes faster than Hiero
    system: vb-pruned
    against: hiero
    measure: sentences_per_minute
    expect: more
    table: speed
    sizes: [1.30, 1.08]  # En-Es, in the text.
  - text: One gap gives about the BLEU of two
    system: hiero-1nt
    against: hiero
    measure: bleu
    expect: close
    table: bleu
  - text: The greedy grammar loses BLEU
    system: greedy
    against: hiero
    measure: bleu
    expect: less
    table: bleu
  - text: Pruning by Fisher's test loses BLEU
    system: hiero-fisher
    against: hiero
    measure: bleu
    expect: less
    table: bleu
  - text: Filtering by patterns loses BLEU
    system: hiero-pattern
    against: hiero
    measure: bleu
    expect: less
    table: bleu
  - text: A count cut-off loses BLEU
    system: hiero-mincount
    against: hiero
    measure: bleu
    expect: less
    table: bleu
