"""The `lrhiero` command: a module for each sub-command."""
