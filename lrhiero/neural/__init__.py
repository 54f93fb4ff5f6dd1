"""Training the neural features. Only `network` and `training` need PyTorch."""
