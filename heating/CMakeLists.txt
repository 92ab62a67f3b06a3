aeroheat_library(heating
  SOURCES laws.cpp layer_growth.cpp simple_flows.cpp stagnation.cpp surface_flow.cpp surface_heating.cpp
  USES core gas mesh)
