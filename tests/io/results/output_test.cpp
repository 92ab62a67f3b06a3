#include "io/results/output.hpp"

#include "core/text.hpp"
#include "io/results/writers.hpp"
#include "tests/support/boxes.hpp"
#include "tests/support/jobs.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

const std::string first_look =
    R"({vehicle: {shape: sphere, radius: 1}, flight: {mach: 5, pressure: 100, temperature: 220}, flow: {model: newtonian},
                                   wall: {model: steady}, probes: {'a,"b': {x: 0}}})";

TEST(Output, QuotesProbeNamesAndLeavesAnUnknownAltitudeEmpty) {
  const Job job(first_look);
  EXPECT_THAT(history_csv(job.setup, job.results), AllOf(HasSubstr(R"(,"a,""b.heat_flux",)"), HasSubstr("\n0,,5,")));
}

TEST(Output, AMeshOfAnyShapeReadsBack) {
  const Scratch scratch;
  for (const CellShape shape : all_cell_shapes) {
    const Mesh mesh = make_box({.shape = shape, .blocks = {2, 2, 2}, .jitter = 0.2});
    write_mesh(Communicator::alone(), scratch / "box.cgns", flatten(mesh));
    std::vector<std::string> notes;
    const Mesh read = import_mesh({scratch / "box.cgns", {}, {{"z?", Role::wall}, {"[xy]?", Role::farfield}}}, notes);
    EXPECT_EQ(read.cell_shapes, mesh.cell_shapes);
    EXPECT_EQ(read.interior_faces, mesh.interior_faces);
    EXPECT_EQ(read.faces_with(Role::wall).size(),
              (mesh.faces.size() - mesh.interior_faces) /
                  (shape == CellShape::prism || shape == CellShape::polyhedron ? 2 : dimension(mesh.space)));
  }
}

TEST(Output, NothingIsReplacedIfAnyValueIsNotFinite) {
  const Scratch scratch;
  const auto spoilers = std::vector<std::function<void(MarchResults&)>>{
      [](MarchResults& march) {
        std::vector<NodeResult> nodes = march.last_nodes;
        nodes[3].values.shear_stress = std::nan("");
        march.snapshots[0].nodes = {Communicator::alone(), nodes, {}};
      },
      [](MarchResults& march) { march.history[0].probes[0].heat_flux = std::nan(""); },
      [](MarchResults& march) { march.forces.lift_coefficient = HUGE_VAL; }};
  for (const auto& spoil : spoilers) {
    Job job(first_look);
    spoil(job.results.march);
    scratch.write("surface.cgns", "earlier");
    EXPECT_THROW(write_results(Communicator::alone(), scratch / "", job.setup, job.vehicle, job.results, 0, {}),
                 RunError);
    EXPECT_EQ(read_text_file(scratch / "surface.cgns"), "earlier");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch / ""), {}), 1);
  }
}

TEST(Output, AnEarlierRunsFlowIsNotLeftToPassForThisOnes) {
  const Scratch scratch;
  scratch.write("flow.cgns", "earlier");
  const Job job(first_look);
  write_results(Communicator::alone(), scratch / "", job.setup, job.vehicle, job.results, 0, {});
  EXPECT_FALSE(std::filesystem::exists(scratch / "flow.cgns"));
  EXPECT_TRUE(std::filesystem::exists(scratch / "surface.cgns"));
}

}  // namespace
}  // namespace aeroheat
