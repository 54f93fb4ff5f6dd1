rule take_alignment:
    """The links that came with the training text."""
    input:
        f"{SHARED}/text/train",
    output:
        f"{SHARED}/alignment/given.txt",
    log:
        f"{SHARED}/logs/take_alignment.log",
    params:
        settings(1),
    resources:
        mem_mb=MEMORY,
    shell:
        call("files.link_or_copy --source {input:q}/alignment.txt --destination {output:q}")


rule align_direction:
    input:
        f"{SHARED}/text/train",
    output:
        temp(f"{SHARED}/alignment/{{direction}}-{{shard}}.txt"),
    wildcard_constraints:
        direction="forward|backward",
    log:
        f"{SHARED}/logs/align_direction-{{direction}}-{{shard}}.log",
    params:
        settings(
            1,
            lambda build, wildcards: {
                "settings": build.pair.aligner,
                "reverse": wildcards.direction == "backward",
                "shard": wildcards.shard,
                "shards": SHARDS,
            },
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call("align.direction.align_direction --training-dir {input:q} --output {output:q}")


rule symmetrize:
    input:
        training=f"{SHARED}/text/train",
        forward=[f"{SHARED}/alignment/forward-{shard}.txt" for shard in range(SHARDS)],
        backward=[f"{SHARED}/alignment/backward-{shard}.txt" for shard in range(SHARDS)],
    output:
        f"{SHARED}/alignment/symmetrized.txt",
    log:
        f"{SHARED}/logs/symmetrize.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.pair.aligner}),
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "align.corpus.combine_directions --training-dir {input.training:q}"
            " --forward {input.forward:q} --backward {input.backward:q} --output {output:q}"
        )
