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
};

Halo::Halo(const Communicator& communicator, int owned, std::span<const RemoteIndex> sources) : owned_(owned) {
  if (communicator.size() == 1) return;
  pattern_ = std::make_unique<Pattern>();
  std::vector<PetscSFNode> remote;
  for (const RemoteIndex& source : sources) remote.push_back({source.rank, source.index});
  check(PetscSFCreate(communicator.handle(), &pattern_->forest));
  check(PetscSFSetGraph(pattern_->forest, owned, count(remote), nullptr, PETSC_COPY_VALUES, remote.data(),
                        PETSC_COPY_VALUES));
  check(PetscSFSetUp(pattern_->forest));
}

Halo::~Halo() = default;

void Halo::exchange_items(const void* owned, void* copies, std::size_t item_bytes) {
  if (!pattern_) return;
  MPI_Datatype type = pattern_->types.try_emplace(item_bytes, item_bytes).first->second.handle();
  check(PetscSFBcastBegin(pattern_->forest, type, owned, copies, MPI_REPLACE));
  check(PetscSFBcastEnd(pattern_->forest, type, owned, copies, MPI_REPLACE));
}

}  // namespace aeroheat
