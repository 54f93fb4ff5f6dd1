rule write_report:
    input:
        as_strings(plan.reported_files()),
    output:
        page=report(f"{REPORT}/index.html", caption="../reports/captions/page.rst"),
        table=report(f"{REPORT}/results.tsv", caption="../reports/captions/table.rst"),
    log:
        f"{RESULTS}/logs/write_report.log",
    params:
        lambda wildcards: as_json(
            2, {"experiment": experiment.model_dump(exclude={"resources"}), "output_dir": REPORT}
        ),
    resources:
        mem_mb=MEMORY,
    shell:
        call("report.build.write_report")
