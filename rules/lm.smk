rule estimate_lm:
    input:
        training=f"{SHARED}/text/train",
        monolingual=of_build(monolingual_text),
    output:
        temp(f"{SHARED}/lm/{{part}}/lm.arpa"),
    log:
        f"{SHARED}/lm/{{part}}/logs/estimate_lm.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.lm}),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "lm.estimation.estimate_lm --texts {input.training:q}/target.txt"
            " {input.monolingual:q} --output {output:q}"
        )


rule cluster_words:
    input:
        training=f"{SHARED}/text/train",
        monolingual=of_build(monolingual_text),
    output:
        f"{SHARED}/class-lm/{{part}}/classes.tsv",
    log:
        f"{SHARED}/class-lm/{{part}}/logs/cluster_words.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.class_lm}),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "lm.classes.cluster_words --texts {input.training:q}/target.txt"
            " {input.monolingual:q} --output {output:q}"
        )


rule estimate_class_lm:
    input:
        training=f"{SHARED}/text/train",
        monolingual=of_build(monolingual_text),
        classes=rules.cluster_words.output,
    output:
        temp(f"{SHARED}/class-lm/{{part}}/lm.arpa"),
    log:
        f"{SHARED}/class-lm/{{part}}/logs/estimate_class_lm.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.class_lm}),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "lm.classes.estimate_class_lm --texts {input.training:q}/target.txt"
            " {input.monolingual:q} --word-classes {input.classes:q} --output {output:q}"
        )


rule pack_lm:
    input:
        f"{SHARED}/{{kind}}/{{part}}/lm.arpa",
    output:
        f"{SHARED}/{{kind}}/{{part}}/lm.kenlm",
    wildcard_constraints:
        kind="lm|class-lm",
    log:
        f"{SHARED}/{{kind}}/{{part}}/logs/pack_lm.log",
    params:
        settings(1, lambda build, wildcards: if_quantized(build)),
    priority: FIRST
    resources:
        mem_mb=MEMORY,
    shell:
        call("model.language_model.pack_lm --lm {input:q} --output {output:q}")


rule import_lm:
    """The user's own model."""
    input:
        lambda wildcards: user_files(plan.build(wildcards).pair.lm),
    output:
        f"{SHARED}/lm/{{part}}/lm.kenlm",
    wildcard_constraints:
        part="given(-quantized)?",
    log:
        f"{SHARED}/lm/{{part}}/logs/import_lm.log",
    params:
        settings(
            1,
            lambda build, wildcards: {"encoding": build.pair.lm.encoding} | if_quantized(build),
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call("exchange.language_model.import_lm --lm {input:q} --output {output:q}")


ruleorder: import_lm > pack_lm
