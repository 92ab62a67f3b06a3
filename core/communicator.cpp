#include "core/communicator.hpp"

#include <petscsys.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <numeric>
#include <thread>

#include "core/archive.hpp"
#include "core/errors.hpp"
#include "core/stopwatch.hpp"

namespace aeroheat {

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
}

Communicator Communicator::split(int group) const {
  MPI_Comm handle = MPI_COMM_NULL;
  MPI_Comm_split(handle_, group, rank_, &handle);
  Communicator part(handle);
  part.owned_.reset(new MPI_Comm(handle), [](MPI_Comm* owned) {
    MPI_Comm_free(owned);
    delete owned;
  });
  return part;
}

double Communicator::sum(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, handle_);
  return value;
}

double Communicator::max(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, handle_);
  return value;
}

void Communicator::together(const std::function<void()>& work) const {
  enum class Failure { run, input, stop };
  std::string message;
  Failure failure = Failure::run;
  int failed_rank = size_;
  try {
    work();
  } catch (const std::exception& error) {
    if (dynamic_cast<const InputError*>(&error) != nullptr) failure = Failure::input;
    if (dynamic_cast<const Stopped*>(&error) != nullptr) failure = Failure::stop;
    message = dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
    failed_rank = rank_;
  }
  MPI_Allreduce(MPI_IN_PLACE, &failed_rank, 1, MPI_INT, MPI_MIN, handle_);
  if (failed_rank == size_) return;
  broadcast(message, failed_rank);
  broadcast(failure, failed_rank);
  if (failure == Failure::input) throw InputError(message);
  if (failure == Failure::stop) throw Stopped();
  throw RunError(message);
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

void Communicator::broadcast(std::string& text, int from) const {
  std::vector<char> letters(text.begin(), text.end());
  broadcast(letters, from);
  text.assign(letters.begin(), letters.end());
}

void Communicator::broadcast(std::vector<std::string>& lines, int from) const {
  int size = count(lines);
  broadcast(size, from);
  lines.resize(size);
  for (std::string& line : lines) broadcast(line, from);
}

void Communicator::broadcast_items(void* items, int length, std::size_t item_bytes, int from) const {
  MPI_Bcast(items, length, ItemType(item_bytes).handle(), from, handle_);
}

void Communicator::send_items(const void* items, int length, std::size_t item_bytes, int to) const {
  MPI_Send(items, length, ItemType(item_bytes).handle(), to, 0, handle_);
}

void Communicator::receive_items(void* items, int length, std::size_t item_bytes, int from) const {
  MPI_Recv(items, length, ItemType(item_bytes).handle(), from, 0, handle_, MPI_STATUS_IGNORE);
}

std::vector<int> Communicator::exchange_lengths(const std::vector<Parcel>& outgoing) const {
  std::vector<int> lengths(size_);
  std::ranges::transform(outgoing, lengths.begin(), &Parcel::length);
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_INT, lengths.data(), 1, MPI_INT, handle_);
  return lengths;
}

void Communicator::exchange_items(const std::vector<Parcel>& outgoing, const std::vector<Parcel>& incoming,
                                  std::size_t item_bytes) const {
  constexpr int tag = 1;  // Apart from those of `send`.
  const ItemType item(item_bytes);
  std::vector<MPI_Request> requests(2 * outgoing.size(), MPI_REQUEST_NULL);
  for (int rank = 0; rank < size_; ++rank) {
    if (const auto [items, length] = incoming[rank]; length > 0)
      MPI_Irecv(items, length, item.handle(), rank, tag, handle_, &requests[rank]);
    if (const auto [items, length] = outgoing[rank]; length > 0)
      MPI_Isend(items, length, item.handle(), rank, tag, handle_, &requests[size_ + rank]);
  }
  MPI_Waitall(count(requests), requests.data(), MPI_STATUSES_IGNORE);
}

void Communicator::complete_items(void* items, int length, std::size_t item_bytes) const {
  if (size_ == 1) return;
  std::vector<int> starts(size_ + 1, length);
  for (int rank = 0; rank < size_; ++rank) starts[rank] = Share{rank, size_}.of(length).first;
  gather_items(MPI_IN_PLACE, items, starts, item_bytes, true);
}

std::vector<int> Communicator::gather_starts(int length) const {
  std::vector<int> starts(size_ + 1, 0);
  MPI_Allgather(&length, 1, MPI_INT, starts.data() + 1, 1, MPI_INT, handle_);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

void Communicator::gather_items(const void* mine, void* all, const std::vector<int>& starts, std::size_t item_bytes,
                                bool to_all) const {
  std::vector<int> lengths(size_);
  for (int rank = 0; rank < size_; ++rank) lengths[rank] = starts[rank + 1] - starts[rank];
  const ItemType item(item_bytes);
  if (to_all) {
    MPI_Allgatherv(mine, lengths[rank_], item.handle(), all, lengths.data(), starts.data(), item.handle(), handle_);
  } else {
    MPI_Gatherv(mine, lengths[rank_], item.handle(), all, lengths.data(), starts.data(), item.handle(), 0, handle_);
  }
}

ItemType::ItemType(std::size_t bytes) {
  // PETSc packs whole words much faster than single bytes.
  const bool in_words = bytes % sizeof(int) == 0;
  MPI_Type_contiguous(static_cast<int>(in_words ? bytes / sizeof(int) : bytes), in_words ? MPI_INT : MPI_BYTE,
                      &handle_);
  MPI_Type_commit(&handle_);
}

ItemType::~ItemType() { MPI_Type_free(&handle_); }

ParallelSession::ParallelSession() {
  prepare_hdf5();
  int has_started = 0;
  MPI_Initialized(&has_started);
  if (has_started == 0) child_maker_.emplace();
  PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr);  // Ctrl-C and a closed pipe are not crashes to report.
  if (PetscInitializeNoArguments() != 0) throw RunError("MPI or PETSc did not start");
  MPI_Comm_dup(MPI_COMM_WORLD, &failures_);
}

ParallelSession::~ParallelSession() {
  MPI_Comm_free(&failures_);
  PetscFinalize();
}

void ParallelSession::report_failure(const std::string& message, int status) const {
  constexpr double patience = 5;  // s
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures_, &request);
  int all_failed = 0;
  for (const Stopwatch waiting; all_failed == 0 && waiting.seconds() < patience;) {
    MPI_Test(&request, &all_failed, MPI_STATUS_IGNORE);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  if (all_failed == 0 || Communicator::world().is_root()) std::fprintf(stderr, "%s\n", message.c_str());
  if (all_failed == 0) MPI_Abort(MPI_COMM_WORLD, status);
}

}  // namespace aeroheat
