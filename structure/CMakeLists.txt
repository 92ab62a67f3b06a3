aeroheat_library(structure SOURCES column.cpp materials.cpp transient_wall.cpp wall_grid.cpp USES core mesh)
