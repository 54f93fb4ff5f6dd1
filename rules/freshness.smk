# Snakemake judges inputs by their dates, and settings by records that are lost with .snakemake/.
# Here it is told what lrhiero/workflow/recipes.py finds out of date, and which jobs
# lrhiero/workflow/restoring.py spares. It has no hook for that.

from snakemake.dag import DAG
from snakemake.io import strip_wildcard_constraints

from lrhiero.workflow import inventory
from lrhiero.workflow.failures import if_there_is_room
from lrhiero.workflow.recipes import Recipes, Step
from lrhiero.workflow.restoring import Restoring

recipes = Recipes(checksums, fetched.wanted(), fetched.found)


def as_step(job):
    settings, inputs, outputs = (
        list(map(str, items)) for items in (job.non_derived_params, job.input, job.output)
    )
    return Step(job.rule.shellcmd, settings, inputs, outputs)


def keep_recipes(dag, persistence):
    started, finished = persistence.started, persistence.finished
    unrecorded = set()

    def forget_and_start(job, *arguments, **options):
        recipes.forget(as_step(job))
        with if_there_is_room():
            started(job, *arguments, **options)

    async def record_and_finish(job):
        dag.restoring.backdate(job)
        # What the report lacks must leave it outdated, or no run would make that.
        is_reported = any(each.name in ("write_report", "all") for each in dag.depending[job])
        # If this fails, it is called again for the failure. A second error would end the run
        # at once, and lose the jobs that are still at work.
        if job not in unrecorded:
            unrecorded.add(job)
            recipes.record(as_step(job), even_if_missing=workflow.touch and not is_reported)
            unrecorded.remove(job)
        with if_there_is_room():
            return await finished(job)
        persistence.cleanup(job)  # Half a record would get a warning in every later run.

    persistence.started, persistence.finished = forget_and_start, record_and_finish


async def accept_any_dates(job, outputs):
    """Snakemake fails a job whose input is dated in the future, as one from a zip file can be."""


async def force_outdated(dag):
    """Snakemake would also force all that a killed run had begun, and so all that has read it.

    Such an output is finished if it has its recipe, and else counts as missing.
    """
    jobs = (job for level in dag.toposorted() for job in level)
    outdated = set(recipes.outdated(map(as_step, jobs)))
    begun = set() if workflow.touch else set(await dag.incomplete_files()) - dag.targetfiles
    dag.unfinished = outdated & begun
    for path in dag.unfinished:
        workflow.iocache.exists_local[path] = False
    dag.forcefiles -= begun
    dag.forcefiles |= outdated - begun


def spare_finished_jobs(dag):
    steps = {job: as_step(job) for job in dag.jobs}
    dag.restoring = Restoring(steps, fetched.files, dag.unfinished)
    due = set(dag.needrun_jobs())
    causes = (job for job in due if dag.reason(job).forced or not dag.reason(job).derived)
    for job in dag.restoring.spare(due, causes):
        dag._needrun.remove(job)
        dag._len -= 1
        dag._reason.pop(job, None)
        for reader in due.intersection(dag.depending[job]):
            dag._n_until_ready[reader] -= 1


def describe_jobs(dag):
    keeps_all = workflow.storage_settings.notemp
    return [
        inventory.Job(
            inputs=as_strings(job.input),
            outputs=as_strings(job.output),
            logs=as_strings(job.log),
            is_due=dag.needrun(job) and not workflow.touch,
            rule_name=job.name,
            wildcards=job.wildcards_dict,
            temporary=[str(p) for p in job.output if p.is_flagged("temp") and not keeps_all],
            threads=job.threads,
            mem_mb=job.resources.get("mem_mb", 0) if job.log else 0,
            priority=job.rule.expand_priority(job.wildcards_dict, job.input, job.attempt),
        )
        for job in dag.jobs
    ]


def write_inventory(dag, path):
    jobs = describe_jobs(dag)
    products = [
        inventory.Product(pattern=output.regex().pattern, log=strip_wildcard_constraints(log))
        for each in workflow.rules
        for output in each.output
        for log in each.log
    ]
    Path(path).write_text(
        inventory.Inventory(jobs=jobs, products=products).model_dump_json(), "utf-8"
    )


def by_recipes(update_needrun):
    async def update(dag, *arguments, **options):
        is_planner = dag.workflow is workflow and workflow.is_main_process
        if dag.workflow is workflow and dag.check_output_mtime is not accept_any_dates:
            dag.check_output_mtime = accept_any_dates
            if is_planner:
                # --touch accepts results as they are, and so must remove none.
                workflow.storage_settings.notemp |= workflow.touch
                await force_outdated(dag)
                keep_recipes(dag, workflow.persistence)
        if is_planner:
            for job in dag.needrun_jobs():  # Snakemake takes any earlier reason for a job's own.
                dag._reason.pop(job, None)
        await update_needrun(dag, *arguments, **options)
        if is_planner:
            spare_finished_jobs(dag)
            if inventory.INVENTORY_VARIABLE in os.environ:
                write_inventory(dag, os.environ[inventory.INVENTORY_VARIABLE])

    return update


DAG.update_needrun = by_recipes(DAG.update_needrun)
