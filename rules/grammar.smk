rule encode_bitext:
    input:
        training=f"{SHARED}/text/train",
        alignment=of_build(lambda build: build.alignment),
    output:
        directory(f"{SHARED}/bitext"),
    log:
        f"{SHARED}/logs/encode_bitext.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.bitext.encode_bitext --source {input.training:q}/source.txt"
            " --target {input.training:q}/target.txt --alignment {input.alignment:q}"
            " --output {output:q}"
        )


rule extract_phrases:
    input:
        bitext=f"{SHARED}/bitext",
    output:
        temp(f"{SHARED}/phrases/{{part}}/{{shard}}.arrow"),
    log:
        f"{SHARED}/phrases/{{part}}/logs/extract_phrases-{{shard}}.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "max_terminal_length": build.system.grammar.max_terminal_length,
                "shard": wildcards.shard,
                "shards": SHARDS,
            },
        ),
    threads: THREADS
    priority: FIRST
    resources:
        mem_mb=MEMORY,
    shell:
        call("grammar.phrases.extract_phrases --bitext-dir {input:q} --output {output:q}")


rule count_rules:
    input:
        bitext=f"{SHARED}/bitext",
        phrases=lambda wildcards: f"{plan.build(wildcards).phrases}/{wildcards.shard}.arrow",
        labels=labels_of("train"),
    output:
        temp(f"{SHARED}/counts/{{part}}/{{shard}}.arrow"),
    log:
        f"{SHARED}/counts/{{part}}/logs/count_rules-{{shard}}.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.grammar}),
    threads: THREADS
    priority: IN_TURN
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.counting.count_rules --bitext-dir {input.bitext:q}"
            " --phrases {input.phrases:q} --labels {input.labels:q} --output {output:q}"
        )


rule score_rules:
    input:
        of_build(count_files),
    output:
        f"{SHARED}/grammars/{{part}}/grammar.parquet",
    wildcard_constraints:
        part="(?![^/]*-(joint|filtered|selected)-)[^/]+",
    log:
        f"{SHARED}/grammars/{{part}}/logs/score_rules.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.scoring}),
    threads: THREADS
    priority: FIRST
    resources:
        mem_mb=MEMORY,
    shell:
        call("grammar.scoring.score_rules --counts {input:q} --output {output:q}")


rule join_grammars:
    input:
        plain=of_build(lambda build: build.joint_parts()[0].grammar / "grammar.parquet"),
        labelled=of_build(lambda build: build.joint_parts()[1].grammar / "grammar.parquet"),
    output:
        f"{SHARED}/grammars/{{part}}/grammar.parquet",
    wildcard_constraints:
        part="[^/]*-joint-[^/]+",
    log:
        f"{SHARED}/grammars/{{part}}/logs/join_grammars.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.joint.join_grammars --plain {input.plain:q} --labelled {input.labelled:q}"
            " --output {output:q}"
        )


rule pack_grammar:
    input:
        f"{SHARED}/{{kind}}/{{part}}/grammar.parquet",
    output:
        packed=directory(f"{SHARED}/{{kind}}/{{part}}/packed"),
        statistics=f"{SHARED}/{{kind}}/{{part}}/statistics.json",
    wildcard_constraints:
        kind="grammars|pruned",
        part="(?![^/]*-filtered-)[^/]+",
    log:
        f"{SHARED}/{{kind}}/{{part}}/logs/pack_grammar.log",
    params:
        settings(1),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "workflow.grammars.pack_and_count --grammar {input:q} --packed {output.packed:q}"
            " --statistics {output.statistics:q}"
        )
