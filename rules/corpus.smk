rule download:
    output:
        "downloads/{name}",
    wildcard_constraints:
        name="[^/]+",
    log:
        "downloads/logs/download-{name}.log",
    params:
        lambda wildcards: as_json(1, {"file": fetched.files[f"downloads/{wildcards.name}"]}),
    resources:
        mem_mb=MEMORY,
    shell:
        call("corpus.finding.download.fetch")


rule unpack:
    input:
        archive_to_unpack,
    output:
        "downloads/members/{key}/{name}",
    wildcard_constraints:
        key="[0-9a-f]+",
        name="[^/]+",
    log:
        "downloads/logs/unpack-{key}-{name}.log",
    params:
        lambda wildcards: as_json(1, {"file": member(wildcards)}),
    resources:
        mem_mb=MEMORY,
    shell:
        call("corpus.finding.members.unpack")


rule inspect_text:
    """Warnings for the report. A run's first checks cannot see what is yet to be fetched."""
    input:
        lambda wildcards: inspected_files(plan.build(wildcards).pair),
    output:
        f"{SHARED}/warnings.json",
    log:
        f"{SHARED}/logs/inspect_text.log",
    params:
        settings(1, lambda build, wildcards: {"pair": build.pair.model_dump(include=INSPECTED)}),
    priority: FIRST
    resources:
        mem_mb=MEMORY,
    shell:
        call("corpus.checking.pair.write_warnings --output {output:q}")


rule prepare_training:
    input:
        lambda wildcards: text_files(plan.build(wildcards).pair.train),
    output:
        directory(f"{SHARED}/text/train"),
    log:
        f"{SHARED}/logs/prepare_training.log",
    params:
        settings(2, lambda build, wildcards: {"settings": build.training}),
    resources:
        mem_mb=MEMORY,
    shell:
        call("corpus.preparing.training.prepare_training --output {output:q}")


rule prepare_set:
    """A dev or test set."""
    input:
        training=f"{SHARED}/text/train",
        files=lambda wildcards: text_files([evaluation_set(wildcards)]),
    output:
        directory(f"{SHARED}/text/{{text}}"),
    wildcard_constraints:
        text=r"(?!train$)\w[\w-]*",
    log:
        f"{SHARED}/logs/prepare_set-{{text}}.log",
    params:
        settings(
            1,
            lambda build, wildcards: {"name": wildcards.text, "files": evaluation_set(wildcards)},
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call("corpus.preparing.evaluation.prepare_set --training-dir {input.training:q} --output {output:q}")


rule prepare_monolingual:
    input:
        training=f"{SHARED}/text/train",
        files=lambda wildcards: user_files(plan.build(wildcards).pair.monolingual),
    output:
        f"{SHARED}/monolingual.txt",
    log:
        f"{SHARED}/logs/prepare_monolingual.log",
    params:
        settings(2, lambda build, wildcards: {"files": build.pair.monolingual}),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "corpus.preparing.monolingual.prepare_monolingual --training-dir {input.training:q}"
            " --output {output:q}"
        )


rule label_text:
    """Source syntax, from the user's parses or from a tagger."""
    input:
        text=f"{SHARED}/text/{{text}}",
        files=lambda wildcards: user_files(parse_files(plan.build(wildcards).pair, wildcards.text)),
    output:
        labels=f"{SHARED}/labels/{{text}}.txt",
        statistics=f"{SHARED}/labels/{{text}}.json",
    log:
        f"{SHARED}/logs/label_text-{{text}}.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "files": parse_files(build.pair, wildcards.text),
                "origin": label_origin(build.pair),
                "_parser": parser_of(build.pair),
            },
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "labels.prepare.label_text --prepared-dir {input.text:q} --output {output.labels:q}"
            " --statistics {output.statistics:q}"
        )
