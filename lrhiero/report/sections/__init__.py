"""The sections of the report, each made from a study in a module of its own."""
