# The kenlm package installs its library but not its headers, so take those from its source release.
# The library itself is loaded at run time (see kenlm_library.py).
if(NOT KENLM_SOURCE_DIR)
  set(release kenlm-0.3.0)
  set(sha256 c4628bb9fb63c8a6f9240035b8b037385cfc404cb72e933cf48878291edac1e8)
  set(KENLM_SOURCE_DIR "${CMAKE_BINARY_DIR}/${release}")
  if(NOT EXISTS "${KENLM_SOURCE_DIR}/lm/model.hh")
    file(WRITE "${CMAKE_BINARY_DIR}/kenlm.txt" "kenlm==0.3.0 --hash=sha256:${sha256}\n")
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -m pip download --quiet --no-deps --no-binary kenlm
              --require-hashes --requirement kenlm.txt
      WORKING_DIRECTORY "${CMAKE_BINARY_DIR}" RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "pip could not download ${release}. Unpack that source release and "
                          "pass its folder as -DKENLM_SOURCE_DIR.")
    endif()
    file(ARCHIVE_EXTRACT INPUT "${CMAKE_BINARY_DIR}/${release}.tar.gz"
         DESTINATION "${CMAKE_BINARY_DIR}")
  endif()
endif()
