#include "io/export/structural_mesh.hpp"

#include <random>
#include <string>
#include <vector>

#include "core/numerics.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace aeroheat {
namespace {

constexpr std::string_view assembly_deck = R"(*Heading
 Two cubes, and a copy that is moved and turned
** A comment
*Part, name=Pair
*Node
 1, 0., 0., 0.
 2, 1., 0.
 3, 1.0D0, 1.0, 0
 4, 0, 1, 0
 5, 0, 0, 1
 6, 1, 0, 1
 7, 1, 1, 1
 8, 0, 1, 1
 9, 0, 0, 2
10, 1, 0, 2
11, 1, 1, 2
12, 0, 1, 2
*Element, type=DC3D8,
 elset=Both
1, 1, 2, 3, 4, 5, 6, 7, 8
2, 5, 6, 7, 8,
   9, 10, 11, 12
*Elset, elset=_Top_S2, generate
 2, 2, 1
*Surface, type=ELEMENT, name=Top
_Top_S2, S2
*End Part
*Assembly, name=Assembly
*Instance, name=Pair-1, part=Pair
*End Instance
*Instance, name="Pair 2", part=pair
 5., 0., 0.
 5., 0., 0., 5., 1., 0., 90.
*End Instance
*Nset, nset=Floor, instance=Pair-1
 1, 2, 3, 4,
*End Assembly
*Physical Constants, absolute zero=-273.15
)";

constexpr std::string_view bulk_deck = R"(SOL 101
CEND
TITLE = GRID, with a comma
BEGIN BULK
$ A wedge, in every form of field
CORD2C         7       0      0.      0.     10.      0.      0.     11.+A
+A            1.      0.     10.
GRID           1              0.      0.      0.
GRID,2,,1.+0,0.,0.
GRID*                  3                              0.          10.0-1*G3
*G3                   0.
GRID	4	7	0.	0.	-9.
GRID           5       7      1.      0.    -9.0 $ a remark
grid,6,7,1.,90.,-9.
CPENTA        41      12       1       2       3       4       5       6
PSOLID        12       1
PARAM,TABS,459.67
ENDDATA
anything
)";

/// The volume that the faces enclose, which is right only if all are there and look outwards.
double enclosed_volume(const StructuralMesh& mesh) {
  double volume = 0;
  for (const OuterFace& face : outer_faces(mesh)) {
    const auto at = [&](int k) { return mesh.nodes[face.corners[k]].position; };
    for (int k = 2; k < count(face.corners); ++k) volume += dot(at(0), cross(at(k - 1), at(k))) / 6;
  }
  return volume;
}

int faces_in(const StructuralMesh& mesh, const std::string& group) {
  return static_cast<int>(std::ranges::count_if(
      outer_faces(mesh), [&](const OuterFace& face) { return mesh.groups.at(group).holds(face); }));
}

TEST(StructuralMesh, InstancesArePlacedAndKeepTheirSets) {
  const Scratch scratch;
  const StructuralMesh mesh = read_structural_mesh(scratch.write("model.inp", std::string(assembly_deck)));
  EXPECT_EQ(outer_faces(mesh).size(), 20U);
  EXPECT_NEAR(enclosed_volume(mesh), 4, 1e-12);
  EXPECT_LT(norm(mesh.nodes.back().position - Vec3{7, 1, 0}), 1e-12);
  EXPECT_EQ(mesh.instances.at(mesh.nodes.back().instance), "Pair 2.");
  EXPECT_EQ(faces_in(mesh, "pair 2.top"), 1);
  EXPECT_EQ(faces_in(mesh, "floor"), 1);
  EXPECT_EQ(faces_in(mesh, "pair-1.both"), 10);
  EXPECT_EQ(mesh.absolute_zero, -273.15);
}

TEST(StructuralMesh, BulkDataIsReadInEveryFormOfFieldAndFrame) {
  const Scratch scratch;
  const StructuralMesh mesh = read_structural_mesh(scratch.write("model.bdf", std::string(bulk_deck)));
  EXPECT_NEAR(enclosed_volume(mesh), 0.5, 1e-12);
  EXPECT_EQ(faces_in(mesh, "12"), 5);
  EXPECT_EQ(mesh.highest_id, 41);
  EXPECT_EQ(mesh.absolute_zero, -459.67);
}

TEST(StructuralMesh, MirroredElementsLookOutwardsAndSkinsAreNotCountedTwice) {
  const Scratch scratch;
  scratch.write("nodes.txt", "1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n");
  for (const std::string elements :
       {"*ELEMENT,TYPE=C3D4\n1,1,3,2,4\n", "*ELEMENT,TYPE=C3D8\n1,1,2,3,3,4,4,4,4\n",
        "*ELEMENT,TYPE=CPS3\n2,1,2,4\n*ELEMENT,TYPE=S3\n3,1,2,3\n*ELEMENT,TYPE=C3D4\n1,1,2,3,4\n"}) {
    const StructuralMesh mesh = read_structural_mesh(scratch.write("a.inp", "*NODE, INPUT=nodes.txt\n" + elements));
    EXPECT_EQ(outer_faces(mesh).size(), 4U) << elements;
    EXPECT_NEAR(enclosed_volume(mesh), 1.0 / 6, 1e-12) << elements;
  }
}

TEST(StructuralMesh, FaultsNameTheirLineAndRemedy) {
  const Scratch scratch;
  struct Fault {
    std::string name, text, words;
  };
  for (const Fault& fault : std::vector<Fault>{
           {"a.inp", "*NODE\n1,0,0,O\n", "a.inp:2: expected a number, not 'O'"},
           {"a.inp", "*NODE\n1,0,0,0\n*ELEMENT,TYPE=S3\n1,1,1,9\n", "a.inp:4: there is no node 9"},
           {"a.inp", "*NODE\n1,0,0,0\n*ELEMENT,TYPE=S4\n1,1,1,1\n", "a.inp:4: a S4 has its number and 4 nodes"},
           {"a.inp", "*NGEN\n1,5\n", "a.inp:1: this keyword is not read"},
           {"a.inp", "*INCLUDE,INPUT=a.inp\n", "without end"},
           {"a.inp", "*INCLUDE,INPUT=b.inp\n", "a.inp:1: there is no file 'b.inp'"},
           {"a.inp", "*ELEMENT,TYPE=B31\n1,1,2\n", "only B31"},
           {"a.inp", "*NODE\n1,0,0,0\n2,1,0,0\n3,0,0,1\n*ELEMENT,TYPE=CPS3\n1,1,2,3\n", "make it a shell"},
           {"a.bdf", "GRID,1,4,0.,0.,0.\n", "a.bdf:1: coordinate system 4"},
           {"a.bdf", "GRID,1,,0.,0.,0.\nCHEXA,1,1,1,1,1,1,1,1\n", "a.bdf:2: this element lacks a corner"},
           {"a.bdf", "GRID,1,,0.,0.,0.\n=,*1\n", "a.bdf:2: replicated"},
           {"a.stl", "solid\n", "name an Abaqus"}}) {
    EXPECT_THAT(message_of<InputError>([&] { read_structural_mesh(scratch.write(fault.name, fault.text)); }),
                HasSubstr(fault.words));
  }
}

TEST(StructuralMesh, DamagedDecksAreReadOrRefused) {
  const Scratch scratch;
  std::minstd_rand seeded(1976);
  constexpr std::string_view letters = "*,=\n $+-.09'\"\t";
  int refused = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text(trial % 2 == 0 ? assembly_deck : bulk_deck);
    for (int edit = 0; edit < 3; ++edit)
      text.replace(seeded() % text.size(), seeded() % 12, 1, letters[seeded() % letters.size()]);
    const auto path = scratch.write(trial % 2 == 0 ? "a.inp" : "a.bdf", text);
    refused += message_of<InputError>([&] { outer_faces(read_structural_mesh(path)); }).empty() ? 0 : 1;
  }
  EXPECT_THAT(refused, AllOf(testing::Gt(300), testing::Lt(1500)));
}

}  // namespace
}  // namespace aeroheat
