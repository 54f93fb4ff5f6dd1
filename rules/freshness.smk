# Snakemake judges inputs by their dates, and settings by records that are lost with .snakemake/.
# Here it is told what lrhiero/workflow/recipes.py finds out of date. It has no hook for that.

from snakemake.dag import DAG

from lrhiero.workflow.recipes import Recipes, Step

recipes = Recipes(
    checksums, {str(file.local): file.sha256.lower() for file in plan.downloads.values()}
)


def as_step(job):
    settings, inputs, outputs = (
        list(map(str, items)) for items in (job.non_derived_params, job.input, job.output)
    )
    return Step(job.rule.shellcmd, settings, inputs, outputs)


def keep_recipes(persistence):
    started, finished = persistence.started, persistence.finished

    def forget_and_start(job, *arguments, **options):
        recipes.forget(as_step(job))
        started(job, *arguments, **options)

    async def record_and_finish(job):
        recipes.record(as_step(job))
        await finished(job)

    persistence.started, persistence.finished = forget_and_start, record_and_finish


async def accept_any_dates(job, outputs):
    """Snakemake fails a job whose input is dated in the future, as one from a zip file can be."""


def by_recipes(update_needrun):
    async def update(dag, *arguments, **options):
        if dag.workflow is workflow and dag.check_output_mtime is not accept_any_dates:
            dag.check_output_mtime = accept_any_dates
            if workflow.is_main_process:
                jobs = (job for level in dag.toposorted() for job in level)
                dag.forcefiles.update(recipes.outdated(map(as_step, jobs)))
                keep_recipes(workflow.persistence)
        await update_needrun(dag, *arguments, **options)

    return update


DAG.update_needrun = by_recipes(DAG.update_needrun)
