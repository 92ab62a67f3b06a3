# Everything is found, nothing is fetched. On a cluster, point CMAKE_PREFIX_PATH at the libraries or load their modules.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(Boost 1.70 REQUIRED CONFIG)
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

find_package(PkgConfig REQUIRED)
if(DEFINED ENV{PETSC_DIR})
  list(APPEND CMAKE_PREFIX_PATH $ENV{PETSC_DIR}/$ENV{PETSC_ARCH} $ENV{PETSC_DIR})
endif()
pkg_search_module(PETSC REQUIRED IMPORTED_TARGET PETSc petsc)
# Debian has an HDF5 for each MPI, and one program must not hold two MPIs.
include(CheckCXXSymbolExists)
set(CMAKE_REQUIRED_INCLUDES ${MPI_CXX_INCLUDE_DIRS})
set(CMAKE_REQUIRED_DEFINITIONS -DMPICH_SKIP_MPICXX -DOMPI_SKIP_MPICXX)
check_cxx_symbol_exists(MPICH_VERSION mpi.h AEROHEAT_HAS_MPICH)
unset(CMAKE_REQUIRED_INCLUDES)
unset(CMAKE_REQUIRED_DEFINITIONS)
if(AEROHEAT_HAS_MPICH)
  pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-mpich hdf5-serial hdf5)
else()
  pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-openmpi hdf5)
endif()

# For libraries that ship no CMake package.
function(find_plain_library name header)
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  add_library(plain::${name} UNKNOWN IMPORTED)
  set_target_properties(plain::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()
find_plain_library(assimp assimp/Importer.hpp)
find_plain_library(minizip minizip/unzip.h)
find_plain_library(metis metis.h)
find_plain_library(cgns cgnslib.h)

# The C library has iconv. But a prefix that holds GNU's, as Spack's and conda's do, hides that one's header.
find_library(iconv_LIBRARY iconv)
add_library(plain::iconv INTERFACE IMPORTED)
if(iconv_LIBRARY)
  set_target_properties(plain::iconv PROPERTIES INTERFACE_LINK_LIBRARIES ${iconv_LIBRARY})
endif()

# Optional: it only writes surface.cgns sooner than HDF5's own filter, which takes whole chunks from version 1.10.3.
find_path(deflate_INCLUDE_DIR libdeflate.h)
find_library(deflate_LIBRARY deflate)
add_library(plain::deflate INTERFACE IMPORTED)
if(deflate_INCLUDE_DIR AND deflate_LIBRARY AND HDF5_VERSION VERSION_GREATER_EQUAL 1.10.3)
  set_target_properties(plain::deflate PROPERTIES INTERFACE_LINK_LIBRARIES ${deflate_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${deflate_INCLUDE_DIR}
                        INTERFACE_COMPILE_DEFINITIONS AEROHEAT_HAS_LIBDEFLATE)
endif()
