# Tells lrhiero/workflow/forecast/ of the machine, and of each job that starts or ends.


def describe_machine():
    return {
        "cores": workflow.cores if workflow.local_exec else workflow.nodes,
        "is_cluster": not workflow.local_exec,
        "declared_mb": workflow.global_resources.get("mem_mb").value,
    }


def report_jobs_to(monitor):
    persistence = workflow.persistence
    started, finished, failed = persistence.started, persistence.finished, persistence.cleanup

    def log_of(job):
        return next(map(str, job.log), None)

    def start(job, *arguments, **options):
        monitor.job_started(log_of(job))
        started(job, *arguments, **options)

    async def finish(job):
        await finished(job)
        monitor.job_finished(log_of(job))
        if monitor.is_refused:
            workflow.scheduler._user_kill = "graceful"  # Its own method would wait for this one.

    def fail(job):
        monitor.job_failed(log_of(job))
        failed(job)

    persistence.started, persistence.finished, persistence.cleanup = start, finish, fail
