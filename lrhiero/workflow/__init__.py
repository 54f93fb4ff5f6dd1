"""What the Snakemake rules stand on: their plan, their job runner, and how a run starts."""
