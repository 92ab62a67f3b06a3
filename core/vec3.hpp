#pragma once

#include <cmath>

namespace aeroheat {

struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;
};

constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
constexpr Vec3 operator*(double s, const Vec3& a) { return {s * a.x, s * a.y, s * a.z}; }
constexpr Vec3 operator/(const Vec3& a, double s) { return {a.x / s, a.y / s, a.z / s}; }
constexpr Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }
constexpr double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(const Vec3& a) { return std::sqrt(dot(a, a)); }

/// The unit vector along `a`, or `fallback` when `a` is zero.
inline Vec3 unit(const Vec3& a, const Vec3& fallback = {}) {
  const double length = norm(a);
  return length > 0 ? a / length : fallback;
}

/// The part of `a` in the plane whose unit normal is `normal`.
constexpr Vec3 tangential(const Vec3& a, const Vec3& normal) { return a - dot(a, normal) * normal; }

/// The mirror image of the vector `a` in a plane whose unit normal is `normal`.
constexpr Vec3 reflected(const Vec3& a, const Vec3& normal) { return a - 2 * dot(a, normal) * normal; }

/// `a` turned by the smallest rotation that takes the unit vector `from` to the unit vector `to`.
constexpr Vec3 turned(const Vec3& a, const Vec3& from, const Vec3& to) {
  const Vec3 sum = from + to;
  const double scale = 1 + dot(from, to);
  return scale < 1e-9 ? a : a - (dot(a, sum) / scale) * sum + 2 * dot(a, from) * to;
}

/// A 3 x 3 matrix, by rows; the identity by default.
struct Mat3 {
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 z{0, 0, 1};
};

constexpr Vec3 operator*(const Mat3& m, const Vec3& a) { return {dot(m.x, a), dot(m.y, a), dot(m.z, a)}; }
constexpr Vec3 transposed_times(const Mat3& m, const Vec3& a) { return a.x * m.x + a.y * m.y + a.z * m.z; }

/// A vector in a tangent plane.
struct Vec2 {
  double a = 0;
  double b = 0;
};

constexpr Vec2 operator+(const Vec2& p, const Vec2& q) { return {p.a + q.a, p.b + q.b}; }
constexpr Vec2 operator-(const Vec2& p, const Vec2& q) { return {p.a - q.a, p.b - q.b}; }
constexpr Vec2 operator*(double s, const Vec2& p) { return {s * p.a, s * p.b}; }
constexpr Vec2& operator+=(Vec2& p, const Vec2& q) { return p = p + q; }
constexpr double dot(const Vec2& p, const Vec2& q) { return p.a * q.a + p.b * q.b; }
constexpr double cross(const Vec2& p, const Vec2& q) { return p.a * q.b - p.b * q.a; }
inline double norm(const Vec2& p) { return std::sqrt(dot(p, p)); }

}  // namespace aeroheat
