#include "core/halo.hpp"

#include <petscsf.h>

#include <map>

#include "core/errors.hpp"

namespace aeroheat {
namespace {

void check(PetscErrorCode code) {
  if (code != 0) throw RunError("the halo exchange failed in PETSc");
}

}  // namespace

struct Halo::Pattern {
  Pattern() = default;
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;
  ~Pattern() { PetscSFDestroy(&forest); }

  PetscSF forest = nullptr;
  std::map<std::size_t, ItemType> types;  ///< By size; PETSc keeps its buffers for each type that it has seen.
  std::vector<int> copied_items;

  MPI_Datatype type_of(std::size_t bytes) { return types.try_emplace(bytes, bytes).first->second.handle(); }
};

Halo::Halo(const Communicator& communicator, int owned, std::span<const RemoteIndex> sources) : owned_(owned) {
  if (communicator.size() == 1) return;
  pattern_ = std::make_unique<Pattern>();
  std::vector<PetscSFNode> remote;
  for (const RemoteIndex& source : sources) remote.push_back({source.rank, source.index});
  check(PetscSFCreate(communicator.handle(), &pattern_->forest));
  check(PetscSFSetRankOrder(pattern_->forest, PETSC_TRUE));  // Copies come back in a fixed order, so runs repeat.
  check(PetscSFSetGraph(pattern_->forest, owned, count(remote), nullptr, PETSC_COPY_VALUES, remote.data(),
                        PETSC_COPY_VALUES));
  check(PetscSFSetUp(pattern_->forest));
  // Now, since after an exchange of items as large as its integers PETSc would take their buffers for its count, and
  // fail.
  const PetscInt* copies = nullptr;
  check(PetscSFComputeDegreeBegin(pattern_->forest, &copies));
  check(PetscSFComputeDegreeEnd(pattern_->forest, &copies));
  for (int item = 0; item < owned; ++item)
    pattern_->copied_items.insert(pattern_->copied_items.end(), copies[item], item);
}

Halo::~Halo() = default;

void Halo::exchange_items(const void* owned, void* copies, std::size_t item_bytes,
                          const std::function<void()>& meanwhile) {
  if (pattern_) check(PetscSFBcastBegin(pattern_->forest, pattern_->type_of(item_bytes), owned, copies, MPI_REPLACE));
  meanwhile();
  if (pattern_) check(PetscSFBcastEnd(pattern_->forest, pattern_->type_of(item_bytes), owned, copies, MPI_REPLACE));
}

const std::vector<int>& Halo::copied_items() {
  static const std::vector<int> none;
  return pattern_ ? pattern_->copied_items : none;
}

void Halo::return_items(const void* copies, void* returned, std::size_t item_bytes) {
  if (!pattern_) return;
  check(PetscSFGatherBegin(pattern_->forest, pattern_->type_of(item_bytes), copies, returned));
  check(PetscSFGatherEnd(pattern_->forest, pattern_->type_of(item_bytes), copies, returned));
}

}  // namespace aeroheat
