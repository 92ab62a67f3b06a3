#pragma once

#include <map>

#include "io/tables/delimited_text.hpp"
#include "io/tables/trajectory_table.hpp"

namespace aeroheat {

/// The columns of a table that a run uses, in SI, with NaN in the gaps. There is a time, a Mach number or a velocity,
/// and an altitude or both a temperature and a pressure.
struct FlightRecord {
  std::vector<int> lines;
  std::map<ColumnRole, std::vector<double>> values;
};

/// Makes the table's points: mends gaps and spikes, checks ranges, tames the angles and thins the rows. Adds to its
/// notes and warnings. No time may be less than the one before it.
void condense(FlightRecord record, const DelimitedText& text, const TableOptions& options, TrajectoryTable& table);

/// That of the cold gas, for judging a table.
double rough_sound_speed(const Air& air, double temperature);

}  // namespace aeroheat
