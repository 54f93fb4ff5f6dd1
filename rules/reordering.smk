rule count_orientations:
    input:
        bitext=f"{SHARED}/bitext",
        phrases=lambda wildcards: f"{plan.build(wildcards).phrases}/{wildcards.shard}.arrow",
    output:
        temp(f"{SHARED}/reordering/{{part}}/counts/{{shard}}.arrow"),
    log:
        f"{SHARED}/reordering/{{part}}/logs/count_orientations-{{shard}}.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "grammar": build.system.grammar,
                "settings": build.system.reordering,
            },
        ),
    threads: THREADS
    priority: IN_TURN
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.reordering.count_orientations --bitext-dir {input.bitext:q}"
            " --phrases {input.phrases:q} --output {output:q}"
        )


rule estimate_reordering:
    input:
        shards(f"{SHARED}/reordering/{{part}}/counts"),
    output:
        temp(f"{SHARED}/reordering/{{part}}/reordering.parquet"),
    wildcard_constraints:
        part="(?![^/]*-(filtered|selected)-)[^/]+",
    log:
        f"{SHARED}/reordering/{{part}}/logs/estimate_reordering.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.reordering}),
    threads: THREADS
    priority: FIRST
    resources:
        mem_mb=MEMORY,
    shell:
        call("grammar.reordering.estimate_reordering --counts {input:q} --output {output:q}")


rule pack_reordering:
    input:
        f"{SHARED}/reordering/{{part}}/reordering.parquet",
    output:
        directory(f"{SHARED}/reordering/{{part}}/packed"),
    log:
        f"{SHARED}/reordering/{{part}}/logs/pack_reordering.log",
    params:
        settings(1),
    priority: FIRST
    resources:
        mem_mb=MEMORY,
    shell:
        call("model.packing.pack_reordering --reordering {input:q} --output {output:q}")
