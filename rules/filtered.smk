FILTERED = "[^/]*-filtered-[^/]+"


rule filter_rules:
    """One job for the grammars that differ in their gaps alone."""
    input:
        bitext=f"{SHARED}/bitext",
        texts=of_build(lambda build: build.filter_texts),
        labels=labels_of("train"),
    output:
        directory(f"{SHARED}/counts/{{part}}/gaps-{{gaps}}"),
    wildcard_constraints:
        gaps=r"[\d.]+",
    log:
        f"{SHARED}/counts/{{part}}/logs/filter_rules-{{gaps}}.log",
    params:
        settings(1, lambda build, wildcards: build.family),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "workflow.grammars.filter_family --bitext-dir {input.bitext:q} --texts {input.texts:q}"
            " --labels {input.labels:q} --output {output:q}"
        )


rule take_filtered:
    input:
        of_build(plan.family_folder),
    output:
        f"{SHARED}/grammars/{{part}}/grammar.parquet",
    wildcard_constraints:
        part=f"(?![^/]*-joint-){FILTERED}",
    log:
        f"{SHARED}/grammars/{{part}}/logs/take_filtered.log",
    params:
        settings(1, lambda build, wildcards: {"gaps": build.system.grammar.gaps}),
    resources:
        mem_mb=MEMORY,
    shell:
        call("workflow.grammars.take_from_family --family {input:q} --output {output:q}")


rule pack_filtered:
    input:
        grammar=f"{SHARED}/grammars/{{part}}/grammar.parquet",
        bitext=f"{SHARED}/bitext",
        texts=of_build(lambda build: build.filter_texts),
        labels=labels_of("train"),
    output:
        packed=directory(f"{SHARED}/grammars/{{part}}/packed"),
        statistics=f"{SHARED}/grammars/{{part}}/statistics.json",
    wildcard_constraints:
        part=FILTERED,
    log:
        f"{SHARED}/grammars/{{part}}/logs/pack_filtered.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "settings": build.system.grammar,
                "max_span": build.system.cky_span,
            },
        ),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "workflow.grammars.pack_filtered --grammar {input.grammar:q}"
            " --bitext-dir {input.bitext:q} --texts {input.texts:q} --labels {input.labels:q}"
            " --packed {output.packed:q} --statistics {output.statistics:q}"
        )


rule filter_reordering:
    input:
        bitext=f"{SHARED}/bitext",
        texts=of_build(lambda build: build.filter_texts),
    output:
        temp(f"{SHARED}/reordering/{{part}}/reordering.parquet"),
    wildcard_constraints:
        part=FILTERED,
    log:
        f"{SHARED}/reordering/{{part}}/logs/filter_reordering.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "grammar": build.system.grammar,
                "settings": build.system.reordering,
            },
        ),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.filtered.reordering.filter_reordering --bitext-dir {input.bitext:q}"
            " --texts {input.texts:q} --output {output:q}"
        )
