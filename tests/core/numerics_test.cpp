#include "core/least_squares.hpp"
#include "core/slice.hpp"
#include "core/subset.hpp"
#include "core/table.hpp"
#include "tests/support/properties.hpp"

namespace aeroheat {
namespace {

Vec3 any_vector() { return {any_between(-1, 1), any_between(-1, 1), any_between(-1, 1)}; }

TEST(Subset, NumbersItsMembersInOrder) {
  EXPECT_TRUE(rc::check([] {
    const int limit = 1 + any_index(300);
    std::vector<int> members(any_index(40));
    for (int& member : members) member = any_index(limit);
    const Subset subset(limit, [&](auto add) { std::ranges::for_each(members, add); });
    int number = 0;
    for (int index = 0; index < limit; ++index) {
      RC_ASSERT(subset.contains(index) == (std::ranges::count(members, index) > 0));
      if (!subset.contains(index)) continue;
      RC_ASSERT(subset.number_of(index) == number);
      RC_ASSERT(subset.members().at(number) == index);
      ++number;
    }
    RC_ASSERT(subset.size() == number);
  }));
}

TEST(Share, OfEachRankLiesWithinAnySliceJustOnce) {
  EXPECT_TRUE(rc::check([] {
    const int shares = 1 + any_index(9);
    const int total = any_index(50);
    const int first = any_index(total + 1);
    const Slice section{first, any_index(total - first + 1)};
    int next = 0;
    for (int index = 0; index < shares; ++index) {
      const Slice part = Share{index, shares}.of(total).within(section);
      RC_ASSERT(part.first == next);
      next = part.end();
    }
    RC_ASSERT(next == section.size);
  }));
}

TEST(Table, InterpolatesAndHoldsItsEnds) {
  const Table table({{1, 10}, {3, 20}, {4, 0}});
  EXPECT_EQ(table(2), 15);
  EXPECT_EQ(table(-5), 10);
  EXPECT_EQ(table(9), 0);
  EXPECT_EQ(table.sample(9).integral, 40);
  EXPECT_THROW(Table({{1, 1}, {1, 2}}), std::invalid_argument);
}

TEST(Table, ItsIntegralHasItsValueAsSlope) {
  EXPECT_TRUE(rc::check([] {
    std::vector<Table::Point> points{{0, any_scale(1, 100)}};
    for (int i = any_index(6); i > 0; --i) points.push_back({points.back().x + any_scale(1, 100), any_scale(1, 100)});
    const Table table(points);
    const double x = any_between(-50, 400);
    RC_ASSERT(is_close((table.sample(x + 1e-6).integral - table.sample(x - 1e-6).integral) / 2e-6, table(x), 1e-4));
  }));
}

TEST(Table, ProductFollowsBothFactors) {
  const Table a({{0, 1}, {10, 2}});
  const Table b({{5, 3}, {20, 6}});
  for (const double x : {-1.0, 2.0, 7.3, 15.0, 30.0}) EXPECT_THAT(product(a, b)(x), within(1e-3, a(x) * b(x)));
}

TEST(Gradients, AreExactForLinearFieldsInStretchedCells) {
  EXPECT_TRUE(rc::check([] {
    const double thinness = any_scale(1e-4, 1);
    const std::vector<Vec3> offsets{{1, 0.2, 0},  {-2, 0, 0},       {0, 1, 0},
                                    {0.1, -1, 0}, {0, 0, thinness}, {0, 0, -1.5 * thinness}};
    const Vec3 slope = any_vector();
    const auto weights = gradient_weights(offsets, 2);
    Vec3 found;
    for (int i = 0; i < count(offsets); ++i) found += dot(slope, offsets[i]) * weights[i];
    RC_ASSERT(norm(found - slope) < 1e-7);
  }));
}

TEST(Gradients, AreZeroAcrossAFlatStencil) {
  for (const Vec3& weight : gradient_weights(std::vector<Vec3>{{1, 0, 0}, {0, 0, 1}, {-1, 1e-9, -1}}, 2))
    EXPECT_NEAR(weight.y, 0, 1e-8);
}

TEST(Vectors, TurningKeepsLengthAndReachesItsGoal) {
  EXPECT_TRUE(rc::check([] {
    const Vec3 from = unit(any_vector(), {1, 0, 0});
    const Vec3 to = unit(any_vector(), {1, 0, 0});
    RC_PRE(dot(from, to) > -0.99);
    const Vec3 other = any_vector();
    RC_ASSERT(norm(turned(from, from, to) - to) < 1e-12);
    RC_ASSERT(std::abs(norm(turned(other, from, to)) - norm(other)) < 1e-12);
  }));
}

}  // namespace
}  // namespace aeroheat
