# KenLM, compiled from its source release. Its Python wrapper, which does not compile on Python 3.13
# or later, is left out. The library is a shared one, so that users can replace it, as the LGPL asks.
if(NOT KENLM_SOURCE_DIR)
  file(STRINGS kenlm_library.py version REGEX "^KENLM_VERSION")
  string(REGEX MATCH "[0-9.]+" version "${version}")
  set(release kenlm-${version})
  set(sha256 c4628bb9fb63c8a6f9240035b8b037385cfc404cb72e933cf48878291edac1e8)
  set(KENLM_SOURCE_DIR "${CMAKE_BINARY_DIR}/${release}")
  if(NOT EXISTS "${KENLM_SOURCE_DIR}/lm/model.hh")
    file(WRITE "${CMAKE_BINARY_DIR}/kenlm.txt" "kenlm==${version} --hash=sha256:${sha256}\n")
    execute_process(
      COMMAND "${Python_EXECUTABLE}" -m pip download --quiet --no-deps --no-binary kenlm
              --no-build-isolation --require-hashes --requirement kenlm.txt
      WORKING_DIRECTORY "${CMAKE_BINARY_DIR}" RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "pip could not download ${release}. Unpack that source release and "
                          "set CMAKE_ARGS=-DKENLM_SOURCE_DIR=ITS_FOLDER.")
    endif()
    file(ARCHIVE_EXTRACT INPUT "${CMAKE_BINARY_DIR}/${release}.tar.gz"
         DESTINATION "${CMAKE_BINARY_DIR}")
  endif()
endif()

# Just what loads, writes and queries a model.
set(of_lm bhiksha binary_format config lm_exception model quantize read_arpa search_hashed
          search_trie trie trie_sort value_build virtual_interface vocab)
set(of_util bit_packing ersatz_progress exception file file_piece float_to_string integer_to_string
            mmap murmur_hash parallel_read pool read_compressed scoped spaces string_piece)
list(TRANSFORM of_lm REPLACE ".+" "${KENLM_SOURCE_DIR}/lm/\\0.cc")
list(TRANSFORM of_util REPLACE ".+" "${KENLM_SOURCE_DIR}/util/\\0.cc")
file(GLOB of_numbers "${KENLM_SOURCE_DIR}/util/double-conversion/*.cc")

add_library(kenlm SHARED ${of_lm} ${of_util} ${of_numbers})
# Under its usual name, a process could take another build of KenLM for it.
set_target_properties(kenlm PROPERTIES OUTPUT_NAME kenlm_lrhiero CXX_STANDARD 11)
target_include_directories(kenlm SYSTEM PUBLIC "${KENLM_SOURCE_DIR}")
target_compile_definitions(kenlm PUBLIC KENLM_MAX_ORDER=6)
target_compile_options(kenlm PRIVATE -w -ffp-contract=off)
if(NOT APPLE)
  # A query's calls inside the library are then direct, and can be inlined.
  target_compile_options(kenlm PRIVATE -fno-semantic-interposition)
  target_link_options(kenlm PRIVATE LINKER:-Bsymbolic-functions LINKER:--no-undefined)
endif()
install(TARGETS kenlm LIBRARY DESTINATION lrhiero/native)

if(SKBUILD_METADATA_DIR)
  # The two source files hold licences of their own.
  foreach(text LICENSE COPYING COPYING.3 COPYING.LESSER.3 util/double-conversion/LICENSE
               util/string_piece.hh util/integer_to_string.cc)
    get_filename_component(folder "${SKBUILD_METADATA_DIR}/licenses/kenlm/${text}" DIRECTORY)
    install(FILES "${KENLM_SOURCE_DIR}/${text}" DESTINATION "${folder}")
  endforeach()
endif()
