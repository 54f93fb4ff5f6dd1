"""What a run will take, whether that fits the machine, and how far the run is."""
