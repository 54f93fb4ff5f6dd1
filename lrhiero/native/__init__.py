"""The C++ inner loops. Each folder is one extension module, described by its .pyi stub."""
