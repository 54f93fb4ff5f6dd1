# Every job of the workflow as a SLURM job:
#
#     pip install snakemake-executor-plugin-slurm
#     lrhiero run FILE --profile FOLDER_OF_THIS_FILE
#
# Threads and memory come from `resources` in the experiment's config: one thread unless it says
# more. Leave `cores` unset, since here it would only cap each job's threads. Times are in minutes.

executor: slurm
jobs: 200
latency-wait: 60                    # a network file system shows new files late
keep-going: true
retries: 1                          # a tuning job that is run again resumes where it stopped

default-resources:
  runtime: 1440
  # slurm_account: my-project
  # slurm_partition: long

# set-threads:                     # for one rule, in place of `resources.threads`
#   tune: 16

set-resources:
  tune: {runtime: 2880}
