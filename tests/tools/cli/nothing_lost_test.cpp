#include <csignal>
#include <nlohmann/json.hpp>

#include "tests/tools/cli/program.hpp"

namespace aeroheat {
namespace {

namespace fs = std::filesystem;

class Cluster : public Program {
 protected:
  int mocked(const std::string& settings, const std::string& arguments, int ranks = 1) {
    return shell(fmt::format("{} env LD_PRELOAD='{}' {} '{}' {}",
                             ranks > 1 ? fmt::format("'{}' -n {}", MPIEXEC, ranks) : "", CLUSTER_MOCK, settings,
                             PROGRAM, arguments));
  }
  nlohmann::json flow_of(const std::string& folder) const {
    return nlohmann::json::parse(text(folder + "/summary.json"))["flow"];
  }

  const std::string climb_ =
      "run case.yaml --set 'flight={trajectory: [{time: 0, mach: 3, altitude: 30 km}, {time: 9, mach: 9, altitude: 35 "
      "km}]}'";
};

TEST_F(Cluster, LosesNothingWhereLocksFailOrExcludeNobodyAndDoesNotFork) {
  for (const int error : {0, ENOLCK}) {
    const std::string mock = fmt::format("MOCK_NO_FORK=1 MOCK_FLOCK={}", error);
    const std::string run = fmt::format("{} -o out --set flow.database=db{}.h5", climb_, error);
    ASSERT_EQ(mocked(mock, run, 3), 0) << text("stderr");
    EXPECT_EQ(mocked(mock, "inspect out/flow.cgns"), 0) << text("stderr");
    ASSERT_EQ(aeroheat(run), 0) << text("stderr");
    EXPECT_GT(flow_of("out")["reused"], 2);
    EXPECT_EQ(flow_of("out")["reused"], flow_of("out")["anchors"].size());
  }
}

TEST_F(Cluster, ShowsTheWarningsOfEveryTeam) {
  fs::create_directory(scratch_ / "other");
  scratch_.write("other/store", "A file, where the second team alone needs a folder.");
  const std::string run =
      fmt::format("'{}' {} -q -o '{}' --set flow.database=store/db.h5", PROGRAM, climb_, (scratch_ / "out").string());
  ASSERT_EQ(shell(fmt::format("'{0}' -n 1 {1} : -n 1 -wdir '{2}' {1}", MPIEXEC, run, (scratch_ / "other").string())), 0)
      << text("stderr");
  EXPECT_THAT(text("stdout"), HasSubstr("cannot write 'store/db.h5'"));
}

TEST_F(Cluster, ASignalInMetisOrAtTheVeryStartIsAStopThatResumes) {
  const std::string run =
      "run case.yaml -o out --resume --set flight.angle_of_attack=5 --set vehicle.resolution=medium";
  EXPECT_EQ(mocked("MOCK_SIGNAL_IN_METIS=1", run, 2), 1);
  EXPECT_THAT(text("stderr"), HasSubstr("--resume"));
  EXPECT_EQ(shell(fmt::format("timeout --preserve-status -s USR1 0.25 '{}' {}", PROGRAM, run)), 1);
  EXPECT_THAT(text("stderr"), HasSubstr("--resume"));
  EXPECT_EQ(aeroheat(run, 2), 0) << text("stderr");
}

TEST_F(Cluster, ASignalInGmshLeavesNoChildAndNoFolder) {
  scratch_.write("a.step", "ISO-10303-21;\nEND-ISO-10303-21;\n");
  fs::create_directory(scratch_ / "tmp");
  fs::permissions(scratch_.write("gmsh", "#!/bin/sh\necho $$ > child\nkill -$SIGNAL $PPID\nexec sleep 100\n"),
                  fs::perms::owner_all);
  struct Stop {
    const char *signal, *command;
    int status;
  };
  const char* run = "run case.yaml --set 'vehicle={geometry: a.step}'";
  for (const auto& [signal, command, status] : {Stop{"USR1", run, 1},
                                                {"TERM", run, 1},
                                                {"HUP", run, 128 + SIGHUP},
                                                {"TERM", "inspect a.step", 128 + SIGTERM}}) {
    shell(
        fmt::format("env --default-signal SIGNAL={} TMPDIR=tmp PATH=\".:$PATH\" '{}' {} 2>said; echo $? > status; true",
                    signal, PROGRAM, command));
    EXPECT_EQ(std::stoi(text("status")), status) << signal << text("said");
    EXPECT_EQ(text("said").find("--resume") != std::string::npos, status == 1);
    EXPECT_NE(kill(std::stoi(text("child")), 0), 0);
    for (const auto& entry : fs::directory_iterator(scratch_ / "tmp"))
      EXPECT_THAT(entry.path().filename().string(), Not(HasSubstr("gmsh")));
  }
}

TEST_F(Cluster, AFullDiskIsStatus1AndLeavesEarlierResults) {
  ASSERT_EQ(aeroheat("run case.yaml -o out"), 0);
  const std::string earlier = text("out/summary.json");
  for (const int bytes : {1000, 9000, 30000, 60000, 100000, 150000, 200000}) {
    EXPECT_EQ(mocked(fmt::format("MOCK_ROOM={}", bytes), "run case.yaml -q -o out"), 1) << bytes << text("stderr");
    EXPECT_THAT(text("stderr"), HasSubstr("cannot write"));
    EXPECT_EQ(text("out/summary.json"), earlier);
  }
  for (const auto& entry : fs::recursive_directory_iterator(scratch_ / "out"))
    EXPECT_NE(entry.path().extension(), ".part");
}

TEST_F(Program, NeverReplacesOrDeletesAFileThatTheCaseReads) {
  ASSERT_EQ(aeroheat("mesh case.yaml -o flow.cgns"), 0);
  fs::create_directory_symlink(".", scratch_ / "here");
  const std::string table = "time,alt (km),mach\n0,30,5\n9,31,5\n";
  for (const char* name : {"history.csv", "probe_nose_profile.csv", "probe_old_environment.csv"})
    scratch_.write(name, table);
  const std::string mesh = text("flow.cgns");
  const std::string own_mesh = " --set 'vehicle={mesh: flow.cgns, axisymmetric: true}'";
  for (const std::string& command :
       {"mesh case.yaml -o here/flow.cgns" + own_mesh, "run case.yaml -o ." + own_mesh,
        std::string("run case.yaml -o here --set 'flight={trajectory: history.csv}'"),
        std::string("run case.yaml -o . --set 'flight={trajectory: probe_nose_profile.csv}'")}) {
    EXPECT_EQ(aeroheat(command, 2), 2) << command;
    EXPECT_THAT(text("stderr"), HasSubstr("the case reads this file"));
  }
  EXPECT_EQ(text("history.csv"), table);
  EXPECT_EQ(
      aeroheat("run case.yaml -o . --set flow.model=newtonian --set 'flight={trajectory: probe_old_environment.csv}'" +
               own_mesh),
      0);
  EXPECT_EQ(text("probe_old_environment.csv"), table);
  EXPECT_EQ(text("flow.cgns"), mesh);
}

TEST_F(Program, KeepsNamesAsTextAndLettersInFileNames) {
  ASSERT_EQ(
      aeroheat(
          R"(run case.yaml -o "it's mine" --set flow.model=newtonian --set 'probes={"=a": {x: 0}, "-y": {x: 0}, нос: {x: 0}}')"),
      0);
  EXPECT_THAT(text("it's mine/history.csv"),
              AllOf(HasSubstr(",'=a.pressure"), HasSubstr(",'-y.pressure"), HasSubstr(",нос.pressure")));
  EXPECT_TRUE(fs::exists(scratch_ / "it's mine/probe_нос_environment.csv"));
  const std::string said = text("stdout");
  EXPECT_EQ(shell("test -f " + std::string(trimmed(said.substr(said.find("--script=") + 9)))), 0);
}

}  // namespace
}  // namespace aeroheat
