"""From a parallel corpus to a report: snakemake --cores N [--configfile FILE]"""

from snakemake.linting.rules import RuleLinter
from snakemake.utils import min_version

min_version("9.27")

# The one advice of --lint that does not apply: an environment for each rule. This file imports the
# package that the jobs call, so they must run in the environment that Snakemake is in.
RuleLinter.lint_missing_software_definition = lambda linter, rule: []


include: "rules/common.smk"
include: "rules/freshness.smk"
include: "rules/forecast.smk"
include: "rules/corpus.smk"
include: "rules/alignment.smk"
include: "rules/lm.smk"
include: "rules/grammar.smk"
include: "rules/compact.smk"
include: "rules/reordering.smk"
include: "rules/filtered.smk"
include: "rules/small.smk"
include: "rules/neural.smk"
include: "rules/tuning.smk"
include: "rules/evaluation.smk"
include: "rules/report.smk"


report: "reports/captions/workflow.rst"


rule all:
    default_target: True
    input:
        rules.write_report.output,


onstart:
    global monitor
    jobs, shown = describe_jobs(workflow.dag), workflow.output_settings
    monitor = hooks.start(experiment, jobs, describe_machine(), shown.verbose, bool(shown.quiet))
    if workflow.local_exec:
        # It wakes the scheduler once a second for each job so far, which soon takes half a core.
        workflow.scheduler.job_rate_limiter = None
        warm.start_for(sum(job.is_due for job in jobs))
    report_jobs_to(monitor)


onsuccess:
    hooks.finish(experiment, monitor)


onerror:
    hooks.stop(monitor)
