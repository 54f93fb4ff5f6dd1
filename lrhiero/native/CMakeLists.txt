cmake_minimum_required(VERSION 3.18)
project(lrhiero LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_STRIP_TRAILING_WHITESPACE OUTPUT_VARIABLE nanobind_ROOT)
find_package(nanobind CONFIG REQUIRED)

# Each folder with a module.cpp becomes the extension module lrhiero.native._FOLDER.
file(GLOB modules CONFIGURE_DEPENDS */module.cpp)
foreach(module IN LISTS modules)
  get_filename_component(folder "${module}" DIRECTORY)
  get_filename_component(name "${folder}" NAME)
  file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  nanobind_add_module(_${name} NOMINSIZE ${sources})
  target_include_directories(_${name} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
  # Without fused multiply-adds, scores and so tie-breaks are the same on every processor.
  target_compile_options(_${name} PRIVATE -Wall -Wextra -ffp-contract=off)
  install(TARGETS _${name} LIBRARY DESTINATION lrhiero/native)
endforeach()

if(TARGET _search)
  include(kenlm.cmake)
  target_link_libraries(_search PRIVATE kenlm)
  # KenLM's library lies beside the module, wherever that is.
  if(APPLE)
    set(here "@loader_path")
  else()
    set(here "$ORIGIN")
  endif()
  set_target_properties(_search PROPERTIES INSTALL_RPATH "${here}" BUILD_WITH_INSTALL_RPATH ON)
endif()

# Derivations are made of the rules that the extractors find.
if(TARGET _compact)
  target_sources(_compact PRIVATE extraction/gnf.cpp extraction/hiero.cpp
                                  extraction/phrase_pairs.cpp extraction/rule_counter.cpp)
endif()

# The modules hold nanobind's code, so its licence goes with them.
file(GLOB nanobind_licence "${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE")
if(SKBUILD_METADATA_DIR)
  install(FILES ${nanobind_licence} DESTINATION "${SKBUILD_METADATA_DIR}/licenses/nanobind")
endif()

# A wheel carries the workflow, so that `lrhiero run` works without a checkout.
if(SKBUILD_STATE STREQUAL "wheel")
  set(top "${CMAKE_CURRENT_SOURCE_DIR}/../..")
  install(FILES "${top}/Snakefile" "${top}/config.yaml" DESTINATION lrhiero/workflow)
  install(DIRECTORY "${top}/rules" "${top}/profiles" DESTINATION lrhiero/workflow)
  install(DIRECTORY "${top}/reports/captions" DESTINATION lrhiero/workflow/reports)
  install(DIRECTORY "${top}/reports/published" DESTINATION lrhiero/report)
endif()
