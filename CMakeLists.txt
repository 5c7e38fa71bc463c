cmake_minimum_required(VERSION 3.22)
project(motzkin VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Solver for copositive and completely positive problems and games, with proofs")

option(MOTZKIN_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MOTZKIN_PYTHON "Build the Python module; its interpreter needs nanobind" OFF)
option(MOTZKIN_PREFER_STATIC "Link the dependencies' archives where they exist" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)  # the same objects serve the program and a shared module
include(cmake/Cache.cmake)
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -fno-semantic-interposition $<$<CONFIG:Release>:-O2>)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
include(cmake/Hardening.cmake OPTIONAL)
include(cmake/Units.cmake)

function(motzkin_library name)
  list(TRANSFORM ARGN REPLACE "(.+)" "src/\\1/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(${name} ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> PRIVATE src)
  target_compile_features(${name} PUBLIC cxx_std_20)
  target_link_libraries(${name} PUBLIC deps::gmp PRIVATE fmt::fmt)
endfunction()

# Models, files and the checker. This library links no floating-point solver.
motzkin_library(motzkin_verify base model check io)
target_link_libraries(motzkin_verify PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# GCC 12 takes every move of a nested std::variant for a read of unset memory.
file(GLOB writer_sources src/io/files/*_writer.cpp src/io/files/json_parser.cpp)
set_source_files_properties(${writer_sources} PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

motzkin_library(motzkin numeric method solve factor)
target_link_libraries(motzkin PUBLIC motzkin_verify PRIVATE deps::clp deps::blas deps::bliss)
add_library(motzkin::motzkin ALIAS motzkin)
add_library(motzkin::verify ALIAS motzkin_verify)

# Double-double arithmetic is only exact while no product is fused into a sum behind its back.
set_source_files_properties(src/numeric/sdp/engine_double.cpp src/numeric/linalg/kernels.cpp src/numeric/linalg/dense.cpp
  src/numeric/linalg/nonnegative.cpp PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast")
set_source_files_properties(src/numeric/sdp/engine_extended.cpp src/numeric/linalg/kernels_extended.cpp
  PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=off")

# The tableau of a matrix game is held in double-double too.
file(GLOB matrix_game_sources src/method/matrix_game/*.cpp)
set_source_files_properties(${matrix_game_sources} PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

# The loops of the best responses vectorise only at this level.
set_source_files_properties(src/model/finite/minimiser.cpp src/method/oracle/table_response.cpp PROPERTIES COMPILE_OPTIONS -O3)

# So do those of the first-order solver, and of its cuts and searches.
file(GLOB first_order_sources CONFIGURE_DEPENDS src/numeric/dnn/*.cpp src/numeric/cells/*.cpp src/method/quadratic/*.cpp)
set_source_files_properties(${first_order_sources} PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast;-fno-math-errno")

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(motzkin_cli ${cli_sources})
set_target_properties(motzkin_cli PROPERTIES OUTPUT_NAME motzkin)
target_compile_definitions(motzkin_cli PRIVATE MOTZKIN_VERSION="${PROJECT_VERSION}")
target_link_libraries(motzkin_cli PRIVATE motzkin CLI11::CLI11 fmt::fmt)
target_link_options(motzkin_cli PRIVATE -no-pie)  # OpenBLAS has many relocations to apply at each start

include(cmake/Licences.cmake)
if(MOTZKIN_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()

if(MOTZKIN_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
