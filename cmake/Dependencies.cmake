# The libraries that Motzkin links. This file is installed too, since its own libraries are archives.
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
if(TARGET deps::gmp)
  return()
endif()

# Defines deps::NAME. A program takes the archives: loading the shared libraries takes longer than solving a small
# problem. A shared library or a Python module cannot, since Debian's archives are not position-independent.
# Each of LIBRARIES is a target that needs the next, and the last one NEEDS, so that CMake links the archives in order.
function(motzkin_import name header)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "LIBRARIES;NEEDS;SUFFIXES")
  set(is_program $<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>)
  set(needs ${arg_NEEDS})
  list(REVERSE arg_LIBRARIES)
  foreach(library IN LISTS arg_LIBRARIES)
    find_library(${library}_SHARED ${library} PATH_SUFFIXES ${arg_SUFFIXES} REQUIRED)
    find_library(${library}_ARCHIVE lib${library}.a PATH_SUFFIXES ${arg_SUFFIXES})
    set(file ${${library}_SHARED})
    if(MOTZKIN_PREFER_STATIC AND ${library}_ARCHIVE)
      set(file ${${library}_ARCHIVE})
    endif()
    add_library(deps::lib${library} UNKNOWN IMPORTED GLOBAL)
    add_library(deps::shared_${library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(deps::lib${library} PROPERTIES IMPORTED_LOCATION ${file})
    set_target_properties(deps::shared_${library} PROPERTIES IMPORTED_LOCATION ${${library}_SHARED})
    target_link_libraries(deps::lib${library} INTERFACE ${needs})
    target_link_libraries(deps::shared_${library} INTERFACE ${needs})
    set(needs $<IF:${is_program},deps::lib${library},deps::shared_${library}>)
  endforeach()
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${arg_SUFFIXES} REQUIRED)
  add_library(deps::${name} INTERFACE IMPORTED GLOBAL)
  target_include_directories(deps::${name} INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(deps::${name} INTERFACE ${needs})
endfunction()

motzkin_import(gmp gmpxx.h LIBRARIES gmpxx gmp)

# The OpenMP build shares one thread pool with our own loops.
motzkin_import(blas cblas.h LIBRARIES openblas NEEDS OpenMP::OpenMP_CXX gfortran SUFFIXES openblas-openmp openblas)

motzkin_import(clp ClpSimplex.hpp LIBRARIES Clp CoinUtils bz2 z NEEDS deps::blas SUFFIXES coin coin-or)

motzkin_import(bliss bliss/graph.hh LIBRARIES bliss NEEDS deps::gmp)
target_compile_definitions(deps::bliss INTERFACE BLISS_USE_GMP)

# Eigen is only headers, and only one source reads them. A user of the installed library does not need it.
if(PROJECT_NAME STREQUAL motzkin)
  find_path(eigen_INCLUDE_DIR Eigen/OrderingMethods PATH_SUFFIXES eigen3 REQUIRED)
  set_source_files_properties(src/numeric/linalg/minimum_degree.cpp PROPERTIES
    COMPILE_OPTIONS "-isystem${eigen_INCLUDE_DIR};-DEIGEN_MPL2_ONLY")
endif()
