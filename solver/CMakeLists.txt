aeroheat_library(solver
  SOURCES boundaries.cpp euler_solver.cpp flow_field.cpp grid.cpp kernels.cpp steady.cpp
  USES core gas mesh
  PRIVATE hwy::hwy)
