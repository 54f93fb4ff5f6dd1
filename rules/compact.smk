rule induce_counts:
    input:
        bitext=f"{SHARED}/bitext",
        phrases=of_build(lambda build: shards(build.phrases)),
    output:
        temp(f"{SHARED}/counts/{{part}}/induced.arrow"),
    log:
        f"{SHARED}/counts/{{part}}/logs/induce_counts.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "grammar": build.system.grammar,
                "settings": build.system.induction,
            },
        ),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.compact.induction.induce_counts --bitext-dir {input.bitext:q}"
            " --phrases {input.phrases:q} --output {output:q}"
        )


rule prune_grammar:
    """Several cut-offs are compared on the dev set, with the weights of the whole grammar."""
    input:
        training=f"{SHARED}/text/train",
        grammar=of_build(lambda build: build.unpruned().grammar / "grammar.parquet"),
        model=if_chosen_on_dev(lambda build: build.unpruned().tuned / "model"),
        dev=if_chosen_on_dev(lambda build: build.text("dev")),
    output:
        grammar=f"{SHARED}/pruned/{{part}}/grammar.parquet",
        cutoffs=f"{SHARED}/pruned/{{part}}/cutoffs.json",
    log:
        f"{SHARED}/pruned/{{part}}/logs/prune_grammar.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.pruning}),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "tune.cutoff.prune_by_settings --grammar {input.grammar:q}"
            " --training-dir {input.training:q} --model {input.model:q} --dev {input.dev:q}"
            " --output {output.grammar:q} --cutoffs {output.cutoffs:q}"
        )


rule compare_grammars:
    input:
        first=of_build(
            lambda build: compared_with(build, plan.runs).grammar / "grammar.parquet"
        ),
        second=of_build(lambda build: build.grammar / "grammar.parquet"),
    output:
        f"{SYSTEM}/comparison.json",
    log:
        f"{SYSTEM}/logs/compare_grammars.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "grammar.compact.analysis.compare_grammars --first {input.first:q}"
            " --second {input.second:q} --output {output:q}"
        )
