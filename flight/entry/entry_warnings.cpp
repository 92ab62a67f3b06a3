#include "flight/entry/entry_warnings.hpp"

#include <fmt/format.h>

namespace aeroheat {
namespace {

void warn_of_ending(const Case& setup, const Path& path, std::vector<std::string>& warnings) {
  const PathPoint& last = path.points.back();
  if (const auto& skip = path.skip_out) {
    const std::string orbit =
        !skip->apoapsis ? "and escapes"
        : skip->periapsis < 0
            ? fmt::format("and climbs to {:.5g} km before it falls back", *skip->apoapsis / 1e3)
            : fmt::format("into an orbit of {:.4g} by {:.5g} km", skip->periapsis / 1e3, *skip->apoapsis / 1e3);
    warnings.push_back(fmt::format(
        "the vehicle skips out: it leaves the atmosphere, at {:.0f} km, after {:.4g} s and at {:.5g} m/s, {}; {}",
        setup.planet.entry_interface / 1e3, skip->time, skip->velocity, orbit,
        path.ending == Ending::skip_out
            ? "the run ends as it leaves, so to come down make 'flight_path_angle' more negative, or turn the lift down"
            : "the flight is followed on from there"));
  }
  if (path.ending == Ending::orbit) {
    warnings.push_back(
        fmt::format("the vehicle is still in orbit or aloft after {:.5g} s and {:.5g} km, at {:.4g} km and {:.5g} m/s; "
                    "the run ends "
                    "there, unless 'until' gives a 'time'",
                    last.time, last.range / 1e3, last.altitude / 1e3, last.velocity));
  }
  if (path.ending == Ending::ground) {
    warnings.push_back(fmt::format(
        "the vehicle reaches the ground after {:.4g} s, at Mach {:.3g}, before 'until' is met; the run ends there",
        last.time, last.mach));
  }
}

void warn_of_trim(const Trim& trim, const Path& path, std::vector<std::string>& warnings) {
  const double peak_mach = path.peak_of(&PathPoint::dynamic_pressure).mach;
  if (trim.unstable_angle) {
    warnings.push_back(fmt::format(
        "the vehicle is statically unstable at {:.3g} deg, and is flown at its stable trim of {:.3g} deg; to hold the "
        "former, move 'vehicle.centre_of_mass' forwards",
        degrees(*trim.unstable_angle), degrees(trim.angle_of_attack(peak_mach))));
  }
  for (const double station : stations_of(trim.moment_slope)) {
    if (trim.moment_slope(station) < 0) continue;
    warnings.push_back(fmt::format(
        "the trim at {:.3g} deg is statically unstable{}; it is flown as if it were held, but a free vehicle would "
        "tumble, so move 'vehicle.centre_of_mass' forwards",
        degrees(trim.angle_of_attack(station)), station > 0 ? fmt::format(" at Mach {:.3g}", station) : ""));
    return;
  }
}

}  // namespace

std::vector<std::string> warnings_of_entry(const Case& setup, const FlownEntry& flown) {
  std::vector<std::string> warnings;
  warn_of_ending(setup, flown.path, warnings);
  if (flown.entry.trim) warn_of_trim(*flown.entry.trim, flown.path, warnings);
  const PathPoint& peak = flown.path.peak_of(&PathPoint::dynamic_pressure);
  if (!flown.entry.lift_to_drag && peak.lift_coefficient < -0.01 * peak.drag_coefficient &&
      std::cos(peak.bank) > 1e-9) {
    warnings.push_back(fmt::format(
        "the lift points down, at {:.2g} of the drag; {}for lift up "
        "{}, or add 180 deg to 'bank'",
        -peak.lift_coefficient / peak.drag_coefficient,
        flown.entry.angle_at(peak.time, peak.mach) > 0 ? "a blunt body lifts at a negative angle of attack, so " : "",
        flown.entry.trim ? "put 'vehicle.centre_of_mass' on the other side of the axis" : "change the angle's sign"));
  }
  return warnings;
}

}  // namespace aeroheat
