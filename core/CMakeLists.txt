aeroheat_library(core PUBLIC fmt::fmt MPI::MPI_CXX PRIVATE PkgConfig::PETSC PkgConfig::HDF5 Eigen3::Eigen
                 plain::iconv plain::deflate)
