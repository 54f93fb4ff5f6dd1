rule assemble_model:
    input:
        training=f"{SHARED}/text/train",
        alignment=of_build(lambda build: build.alignment),
        grammar=of_build(lambda build: build.grammar / build.packed),
        lm=of_build(lambda build: build.lm / "lm.kenlm"),
        reordering=of_build(
            lambda build: build.reordering / build.packed if build.system.has_reordering else []
        ),
        class_lm=if_class_lm("lm.kenlm"),
        classes=if_class_lm("classes.tsv"),
        network=of_build(lambda build: build.neural / "packed" if build.system.neural else []),
    output:
        directory(f"{SHARED}/untuned/{{part}}/model"),
    log:
        f"{SHARED}/untuned/{{part}}/logs/assemble_model.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "search": build.tuning_search,
                "labels": label_origin(build.pair) if build.system.has_labels else None,
            },
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "workflow.models.assemble_untuned --training-dir {input.training:q}"
            " --alignment {input.alignment:q} --grammar {input.grammar:q} --lm {input.lm:q}"
            " --reordering {input.reordering:q} --class-lm {input.class_lm:q}"
            " --word-classes {input.classes:q} --network {input.network:q} --output {output:q}"
        )


rule tune:
    """Finished iterations are kept beside the outputs, so that a stopped run resumes."""
    input:
        model=of_build(lambda build: build.untuned / "model"),
        dev=f"{SHARED}/text/dev",
        labels=labels_of("dev"),
    output:
        model=directory(f"{SHARED}/tuned/{{part}}/model"),
        history=f"{SHARED}/tuned/{{part}}/history.json",
    log:
        f"{SHARED}/tuned/{{part}}/logs/tune.log",
    params:
        settings(4, lambda build, wildcards: {"settings": build.tuning}),
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "tune.job.tune_model --model-dir {input.model:q} --dev {input.dev:q}"
            " --labels {input.labels:q} --output-dir {output.model:q}"
            " --history {output.history:q}"
        )


rule finish_model:
    input:
        of_build(lambda build: build.tuned / "model"),
    output:
        directory(f"{SYSTEM}/model"),
    log:
        f"{SYSTEM}/logs/finish_model.log",
    params:
        settings(
            1,
            lambda build, wildcards: {"system": build.with_settings(tuning=build.tuning).system},
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call("workflow.models.finish_model --tuned {input:q} --output {output:q}")
