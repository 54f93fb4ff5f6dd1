# For conda users: `conda env create -f envs/environment.yaml`, activate it, and run `make`.
# If the system has no C++20 compiler, add cxx-compiler. Your own programs must then import lrhiero
# before pyarrow or pandas, which would load the system's older C++ runtime.
name: lrhiero
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15
  - make
  - pip
