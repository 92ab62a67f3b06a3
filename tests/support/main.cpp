#include <gtest/gtest.h>

#include "core/communicator.hpp"

int main(int argc, char** argv) {
  const aeroheat::ParallelSession session;
  testing::InitGoogleTest(&argc, argv);
  if (!aeroheat::Communicator::world().is_root()) GTEST_FLAG_SET(brief, true);
  return RUN_ALL_TESTS();
}
