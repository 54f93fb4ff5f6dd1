# For conda users: `conda env create -f envs/environment.yaml`, activate it, and run `make`.
name: lrhiero
channels:
  - conda-forge
dependencies:
  - python=3.11
  - cxx-compiler
  - make
  - pip
