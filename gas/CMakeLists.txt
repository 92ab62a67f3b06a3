aeroheat_library(gas SOURCES air.cpp atmosphere.cpp energy_table.cpp free_stream.cpp shock.cpp USES core)
