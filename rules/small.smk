SELECTED = "[^/]*-selected-[^/]+"


rule select_rules:
    input:
        bitext=f"{SHARED}/bitext",
        labels=labels_of("train"),
    output:
        f"{SHARED}/grammars/{{part}}/grammar.parquet",
    wildcard_constraints:
        part=f"(?![^/]*-joint-){SELECTED}",
    log:
        f"{SHARED}/grammars/{{part}}/logs/select_rules.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "settings": build.system.grammar,
                "scoring": build.system.scoring,
                "selection": build.system.selection,
            },
        ),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.selected.rules.select_grammar --bitext-dir {input.bitext:q}"
            " --labels {input.labels:q} --output {output:q}"
        )


rule select_reordering:
    input:
        bitext=f"{SHARED}/bitext",
        grammar=of_build(lambda build: build.unpruned().grammar / "grammar.parquet"),
    output:
        temp(f"{SHARED}/reordering/{{part}}/reordering.parquet"),
    wildcard_constraints:
        part=SELECTED,
    log:
        f"{SHARED}/reordering/{{part}}/logs/select_reordering.log",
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
            "grammar.selected.reordering.select_reordering --bitext-dir {input.bitext:q}"
            " --rules {input.grammar:q} --output {output:q}"
        )


rule quantize_grammar:
    input:
        f"{SHARED}/{{kind}}/{{part}}/packed",
    output:
        directory(f"{SHARED}/{{kind}}/{{part}}/quantized"),
    wildcard_constraints:
        kind="grammars|pruned",
    log:
        f"{SHARED}/{{kind}}/{{part}}/logs/quantize_grammar.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call("model.quantizing.quantize_grammar --packed {input:q} --output {output:q}")


rule quantize_reordering:
    input:
        f"{SHARED}/reordering/{{part}}/packed",
    output:
        directory(f"{SHARED}/reordering/{{part}}/quantized"),
    log:
        f"{SHARED}/reordering/{{part}}/logs/quantize_reordering.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call("model.quantizing.quantize_reordering --packed {input:q} --output {output:q}")
