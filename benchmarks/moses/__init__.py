"""Training, tuning and running an installed Moses, set up at its fastest."""
