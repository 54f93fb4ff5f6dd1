rule train_network:
    """The last finished round is kept beside the outputs, so that a stopped run resumes."""
    input:
        f"{SHARED}/bitext",
    output:
        packed=directory(f"{SHARED}/neural/{{part}}/packed"),
        history=f"{SHARED}/neural/{{part}}/history.json",
    log:
        f"{SHARED}/neural/{{part}}/logs/train_network.log",
    params:
        settings(1, lambda build, wildcards: {"settings": build.system.neural}),
    # It takes the longest, so the other jobs should run beside it.
    priority: FIRST
    threads: THREADS
    resources:
        mem_mb=MEMORY,
    shell:
        call(
            "neural.training.train_network --bitext-dir {input:q} --output {output.packed:q}"
            " --history {output.history:q}"
        )
