# Snakemake applies this profile by itself, as it lies beside the Snakefile.

# A killed run resumes with no further flag. The workflow holds a lock of its own, which cannot
# outlive its process.
rerun-incomplete: true
nolock: true

# Changes to settings, commands and users' files are found by rules/freshness.smk.
rerun-triggers: mtime

# The default scheduler starts a solver each time that a job ends.
scheduler: greedy
