#include "flight/entry/point_mass.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <functional>
#include <limits>
#include <set>
#include <stdexcept>

#include "core/vec3.hpp"
#include "flight/setup/thinning.hpp"

namespace aeroheat {
namespace {

constexpr double longest_path_step = 2;   // s
constexpr double longest_entry = 1e5;     // s
constexpr double level_tolerance = 0.02;  // the cosine of the path's angle below which "up" has no meaning

/// Position and velocity in the planet's turning frame, whose z is north; and the length of the track.
using Motion = std::array<double, 7>;

Vec3 position_in(const Motion& motion) { return {motion[0], motion[1], motion[2]}; }
Vec3 velocity_in(const Motion& motion) { return {motion[3], motion[4], motion[5]}; }

struct Horizon {
  explicit Horizon(const Vec3& position, double longitude)
      : up(unit(position)), east{-std::sin(longitude), std::cos(longitude), 0}, north(cross(up, east)) {}
  Vec3 up, east, north;
};

class PointMass {
 public:
  PointMass(const Entry& entry, const Planet& planet, const Air& air)
      : entry_(entry), planet_(planet), air_(air), spin_{0, 0, planet.rotation} {
    const EntryState& s = entry.start;
    const Vec3 position =
        (planet.radius + s.altitude) * Vec3{std::cos(s.latitude) * std::cos(s.longitude),
                                            std::cos(s.latitude) * std::sin(s.longitude), std::sin(s.latitude)};
    const Horizon horizon(position, s.longitude);
    const Vec3 heading = std::cos(s.azimuth) * horizon.north + std::sin(s.azimuth) * horizon.east;
    Vec3 velocity = s.velocity * (std::cos(s.flight_path_angle) * heading + std::sin(s.flight_path_angle) * horizon.up);
    if (s.is_inertial) velocity = velocity - cross(spin_, position);
    start_ = {position.x, position.y, position.z, velocity.x, velocity.y, velocity.z, 0};
    up_at_start_ = horizon.up;
    right_at_start_ = unit(cross(velocity + 1e-6 * heading, horizon.up));
  }

  const Motion& start() const { return start_; }
  double altitude(const Motion& motion) const { return norm(position_in(motion)) - planet_.radius; }
  double mach(const Motion& motion) const {
    return norm(velocity_in(motion)) / gas_in(air_, planet_.atmosphere.at(altitude(motion))).sound_speed;
  }

  void operator()(const Motion& motion, Motion& rate, double time) const {
    const Vec3 r = position_in(motion);
    const Vec3 v = velocity_in(motion);
    const double radius = norm(r);
    const Vec3 a = aerodynamic(motion, time) - planet_.gravitational_parameter / (radius * radius * radius) * r -
                   cross(spin_, 2 * v + cross(spin_, r));
    rate = {v.x, v.y, v.z, a.x, a.y, a.z, planet_.radius * norm(cross(r, v)) / square(radius)};
  }

  /// The angles that run on are taken within half a turn of those `before`.
  PathPoint describe(const Motion& motion, double time, const PathPoint& before) const {
    const Vec3 r = position_in(motion);
    const Vec3 v = velocity_in(motion);
    const auto near = [](double angle, double last) { return last + std::remainder(angle - last, 2 * pi); };
    const double longitude = near(std::atan2(r.y, r.x), before.longitude);
    const Horizon horizon(r, longitude);
    const double east = dot(v, horizon.east);
    const double north = dot(v, horizon.north);
    return {time,
            altitude(motion),
            norm(v),
            mach(motion),
            std::atan2(dot(v, horizon.up), std::hypot(east, north)),
            near(std::atan2(east, north), before.azimuth),
            std::atan2(r.z, std::hypot(r.x, r.y)),
            longitude,
            range(motion),
            planet_.radius * std::asin(std::clamp(dot(horizon.up, right_at_start_), -1.0, 1.0)),
            dynamic_pressure(motion),
            norm(aerodynamic(motion, time)),
            mass(time),
            entry_.bank(time),
            entry_.airloads.drag(time),
            entry_.airloads.lift(time)};
  }

  SkipOut orbit_of(const Motion& motion, double time) const {
    const Vec3 r = position_in(motion);
    const Vec3 v = velocity_in(motion) + cross(spin_, r);
    const double gravity = planet_.gravitational_parameter;
    const double latus = square(norm(cross(r, v))) / gravity;
    const double energy = 0.5 * dot(v, v) - gravity / norm(r);
    const double periapsis = latus / (1 + std::sqrt(std::max(0.0, 1 + 2 * energy * latus / gravity)));
    return {time, norm(velocity_in(motion)), periapsis - planet_.radius,
            energy < 0 ? std::optional(-gravity / energy - periapsis - planet_.radius) : std::nullopt};
  }

 private:
  /// A quarter of the way round, the two measures agree.
  double range(const Motion& motion) const {
    const Vec3 up = unit(position_in(motion));
    const double track = motion[6] / planet_.radius;
    const double ahead = std::atan2(dot(up, cross(up_at_start_, right_at_start_)), dot(up, up_at_start_));
    const double downrange = track + std::remainder(ahead - track, 2 * pi);
    return planet_.radius * (downrange > pi / 2 && track > pi / 2
                                 ? downrange
                                 : std::atan2(norm(cross(up, up_at_start_)), dot(up, up_at_start_)));
  }
  double mass(double time) const { return entry_.mass - entry_.airloads.mass_lost(time); }
  double dynamic_pressure(const Motion& motion) const {
    return 0.5 * planet_.atmosphere.at(altitude(motion)).density * dot(velocity_in(motion), velocity_in(motion));
  }

  Vec3 aerodynamic(const Motion& motion, double time) const {
    const Airloads& loads = entry_.airloads;
    const Vec3 forward = unit(velocity_in(motion));
    // In a vertical fall the bank has no zero, and the lift fades as that of a rolling vehicle would.
    const Vec3 level = cross(forward, unit(position_in(motion)));
    const Vec3 right = (1 / std::max(norm(level), level_tolerance)) * level;
    const Vec3 up = cross(right, forward);
    const double bank = entry_.bank(time);
    const Vec3 coefficients = loads.lift(time) * (std::cos(bank) * up + std::sin(bank) * right) +
                              loads.side_force(time) * (std::cos(bank) * right - std::sin(bank) * up) -
                              loads.drag(time) * forward;
    return dynamic_pressure(motion) * loads.area / mass(time) * coefficients;
  }

  const Entry& entry_;
  const Planet& planet_;
  const Air& air_;
  Vec3 spin_;
  Motion start_{};
  Vec3 up_at_start_, right_at_start_;
};

/// Walks along the integrator's steps, keeps points, and watches for the end.
class PathTracer {
 public:
  PathTracer(const Entry& entry, const Planet& planet, const Air& air)
      : entry_(entry), planet_(planet), body_(entry, planet, air) {
    for (const Table* table : {&entry.angle_of_attack, &entry.bank}) {
      for (const double time : table->abscissae()) corners_.insert(time);
    }
    path_.points = {
        body_.describe(body_.start(), 0, {.azimuth = entry.start.azimuth, .longitude = entry.start.longitude})};
  }

  Path run() && {
    namespace odeint = boost::numeric::odeint;
    auto stepper = odeint::make_dense_output(1e-6, 1e-9, longest_path_step, odeint::runge_kutta_dopri5<Motion>());
    stepper.initialize(body_.start(), 0.0, 0.01);
    const MotionAt motion_at = [&](double time) {
      Motion motion{};
      stepper.calc_state(time, motion);
      return motion;
    };
    while (true) {
      const double reached = stepper.do_step(std::cref(body_)).second;
      while (path_.points.back().time + spacing() < reached || next_corner() < reached) {
        if (advance(std::min(path_.points.back().time + spacing(), next_corner()), motion_at)) return finish();
      }
      if (reached > path_.points.back().time + 1e-7 && advance(reached, motion_at)) return finish();
    }
  }

 private:
  using MotionAt = std::function<Motion(double)>;

  double next_corner() const {
    const auto corner = corners_.upper_bound(path_.points.back().time + 1e-7);
    return corner != corners_.end() ? *corner : std::numeric_limits<double>::infinity();
  }

  /// In which the speed changes by 0.5%, or the altitude by a twentieth of the least scale height.
  double spacing() const {
    const PathPoint& last = path_.points.back();
    return std::max(1e-4, std::min(0.005 * (last.velocity + 10) / (last.acceleration + 1),
                                   (200 + 1e-3 * last.altitude) /
                                       (last.velocity * std::abs(std::sin(last.flight_path_angle)) + 1)));
  }

  /// Adds the point at `time`, or the last one if the flight ends sooner. Returns whether it has ended.
  bool advance(double time, const MotionAt& motion_at) {
    const PathPoint before = path_.points.back();
    std::optional<Ending> ending;
    const auto is_met = [&](bool was_clear, const auto& has_come) {
      if (!was_clear || !has_come(time)) return false;
      time = bisect(before.time, time, has_come);
      return true;
    };
    const auto is_below = [&](double level) {
      return [&, level](double at) { return body_.altitude(motion_at(at)) < level; };
    };
    const EntryEnd& until = entry_.until;
    const double ground = std::min(0.0, until.altitude.value_or(0));
    if (const double last = until.time.value_or(longest_entry); time >= last) {
      time = last;
      ending = until.time ? Ending::time : Ending::orbit;
    }
    if (!until.time && is_met(true, [&](double at) { return motion_at(at)[6] > 2 * pi * planet_.radius; }))
      ending = Ending::orbit;
    if (is_met(true, is_below(ground))) ending = until.altitude == ground ? Ending::altitude : Ending::ground;
    if (const double level = until.altitude.value_or(ground);
        level > ground && is_met(before.altitude > level, is_below(level)))
      ending = Ending::altitude;
    if (const double mach = until.mach.value_or(0);
        is_met(before.mach > mach, [&](double at) { return body_.mach(motion_at(at)) < mach; }))
      ending = Ending::mach;
    const double top = planet_.entry_interface;
    if (before.altitude <= top && body_.altitude(motion_at(time)) > top) {
      const double left = bisect(before.time, time, [&](double at) { return !is_below(top)(at); });
      const SkipOut orbit = body_.orbit_of(motion_at(left), left);
      if (!path_.skip_out) path_.skip_out = orbit;
      if (!falls_back(orbit)) {
        time = left;
        ending = Ending::skip_out;
      }
    }
    if (body_.altitude(motion_at(time)) > planet_.atmosphere.highest() + 1) ending = Ending::skip_out;
    if (ending && time < before.time + 1e-6 && path_.points.size() > 1) path_.points.pop_back();
    path_.points.push_back(body_.describe(motion_at(time), time, before));
    path_.ending = ending.value_or(path_.ending);
    return ending.has_value();
  }

  /// A lob is flown on. What would go round the planet is not, unless the case sets a time.
  bool falls_back(const SkipOut& orbit) const {
    return orbit.apoapsis && *orbit.apoapsis < planet_.atmosphere.highest() &&
           (orbit.periapsis < 0 || entry_.until.time);
  }

  Path finish() {
    const double lowest = std::ranges::min(path_.points, {}, &PathPoint::altitude).altitude;
    if (lowest > planet_.entry_interface && (path_.ending == Ending::orbit || path_.ending == Ending::skip_out)) {
      throw std::domain_error(fmt::format(
          "the vehicle {}, and never enters the atmosphere: it comes no lower than {:.4g} km; make 'flight_path_angle' "
          "more negative, or lower 'velocity'",
          path_.ending == Ending::orbit ? "stays in orbit" : "skips out to a high orbit or escapes", lowest / 1e3));
    }
    if (path_.points.back().time < 1e-3) {
      throw std::domain_error(path_.ending == Ending::skip_out
                                  ? "the vehicle skips out at once; on the way down 'flight_path_angle' is negative"
                                  : "the flight ends as it starts; check 'altitude' and 'until'");
    }
    return std::move(path_);
  }

  const Entry& entry_;
  const Planet& planet_;
  PointMass body_;
  std::set<double> corners_;
  Path path_;
};

}  // namespace

Path fly(const Entry& entry, const Planet& planet, const Air& air) { return PathTracer(entry, planet, air).run(); }

Trajectory trajectory_along(const Path& path, const Entry& entry, const Planet& planet, const Air& air) {
  const Atmosphere& atmosphere = planet.atmosphere;
  std::vector<double> times;
  std::vector<Signal> signals(3);
  const auto add = [&](int signal, double value, double tolerance) {
    signals[signal].values.push_back(value);
    signals[signal].tolerances.push_back(tolerance);
  };
  for (const PathPoint& point : path.points) {
    const double thinning =
        std::abs(std::log(atmosphere.at(point.altitude - 500).density / atmosphere.at(point.altitude + 500).density)) /
        1e3;
    const bool is_in_space = point.altitude > planet.entry_interface;
    times.push_back(point.time);
    add(0, point.velocity, 5e-4 * point.velocity + 0.05);
    add(1, point.altitude, (is_in_space ? 0.02 : 0.002) / std::max(thinning, 1e-5));
    add(2, entry.angle_at(point.time, point.mach), radians(0.02));
  }
  std::vector<FlightPoint> points;
  for (const int row : thin(times, signals).rows) {
    const PathPoint& point = path.points[row];
    points.push_back({.time = point.time,
                      .velocity = point.velocity,
                      .altitude = point.altitude,
                      .angle_of_attack = signals[2].values[row]});
  }
  return {air, std::move(points), 0, atmosphere};
}

}  // namespace aeroheat
