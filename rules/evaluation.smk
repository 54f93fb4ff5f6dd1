rule translate:
    input:
        model=f"{SYSTEM}/model",
        text=prepared_text,
        labels=labels_of(),
    output:
        translation=f"{SYSTEM}/{{text}}.out",
        details=f"{SYSTEM}/{{text}}.details.jsonl",
    log:
        f"{SYSTEM}/logs/translate-{{text}}.log",
    params:
        settings(1),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.translation.translate_set --model {input.model:q} --text {input.text:q}"
            " --labels {input.labels:q} --output {output.translation:q}"
            " --details {output.details:q}"
        )


rule score_tokens:
    input:
        translation=rules.translate.output.translation,
        text=prepared_text,
    output:
        f"{SYSTEM}/{{text}}.scores.json",
    log:
        f"{SYSTEM}/logs/score_tokens-{{text}}.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.scoring.score_tokens --translation {input.translation:q}"
            " --text {input.text:q} --output {output:q}"
        )


rule score_readable:
    input:
        text=prepared_text,
        details=rules.translate.output.details,
        training=of_build(lambda build: build.text("train")),
    output:
        readable=f"{SYSTEM}/{{text}}.readable.txt",
        scores=f"{SYSTEM}/{{text}}.readable-scores.json",
    log:
        f"{SYSTEM}/logs/score_readable-{{text}}.log",
    params:
        settings(2),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.scoring.score_readable --details {input.details:q}"
            " --text {input.text:q} --training-dir {input.training:q}"
            " --readable {output.readable:q} --output {output.scores:q}"
        )


rule try_weights:
    """How far chance in tuning moves a test set's figures."""
    input:
        model=f"{SHARED}/tuned/{{part}}/model",
        text=prepared_text,
        labels=labels_of(),
    output:
        f"{SHARED}/tuned/{{part}}/{{text}}.trials.json",
    log:
        f"{SHARED}/tuned/{{part}}/logs/try_weights-{{text}}.log",
    params:
        settings(1),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.trials.try_weights --model {input.model:q} --text {input.text:q}"
            " --labels {input.labels:q} --output {output:q}"
        )


rule measure_coverage:
    """Forced decoding of the dev set."""
    input:
        model=f"{SYSTEM}/model",
        text=of_build(lambda build: build.text("dev")),
        labels=labels_of("dev"),
    output:
        f"{SYSTEM}/coverage.jsonl",
    log:
        f"{SYSTEM}/logs/measure_coverage.log",
    params:
        settings(1),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.coverage.measure_coverage --model {input.model:q} --text {input.text:q}"
            " --labels {input.labels:q} --output {output:q}"
        )


rule measure_effort:
    """Search errors, LM queries and BLEU at several pop limits."""
    input:
        model=f"{SYSTEM}/model",
        text=of_build(lambda build: build.text("dev")),
        labels=labels_of("dev"),
        coverage=rules.measure_coverage.output,
    output:
        f"{SYSTEM}/effort.json",
    log:
        f"{SYSTEM}/logs/measure_effort.log",
    params:
        settings(1),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.effort.measure_effort --model {input.model:q} --text {input.text:q}"
            " --labels {input.labels:q} --coverage {input.coverage:q} --output {output:q}"
        )


rule measure_own_reach:
    """Whether training pairs are derived by the rules of each alone."""
    input:
        training=of_build(lambda build: build.text("train")),
        alignment=of_build(lambda build: build.alignment),
        labels=of_build(lambda build: build.labels("train")),
    output:
        f"{SYSTEM}/own-reach.json",
    log:
        f"{SYSTEM}/logs/measure_own_reach.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "grammar": build.system.grammar,
                "search": build.system.search,
            },
        ),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "evaluate.own_grammar.measure_training_reach --training-dir {input.training:q}"
            " --alignment {input.alignment:q} --labels {input.labels:q} --output {output:q}"
        )
