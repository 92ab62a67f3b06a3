#pragma once

#include <span>
#include <vector>

#include "core/communicator.hpp"
#include "core/digest.hpp"
#include "core/jagged.hpp"

// An array that no rank holds whole: each has a run of it, perhaps empty, and the runs follow each other in rank order.
// The functions that take a Communicator are collective.
namespace aeroheat {

/// Where each rank's run begins, and then the length of the array.
std::vector<int> run_starts(const Communicator& communicator, int own_length);
/// The rank whose run has the item `index`.
int holder_of(const std::vector<int>& starts, int index);

template <Plain T>
std::vector<T> concatenated(std::vector<std::vector<T>> pieces) {
  std::size_t total = 0;
  for (const std::vector<T>& piece : pieces) total += piece.size();
  std::vector<T> whole;
  for (std::vector<T>& piece : pieces) {
    if (piece.size() == total) return std::move(piece);
    whole.reserve(total);
    whole.insert(whole.end(), piece.begin(), piece.end());
    piece = {};
  }
  return whole;
}

/// Rank 0's array, in even runs.
template <Plain T>
std::vector<T> deal_out(const Communicator& communicator, std::vector<T> whole) {
  if (communicator.size() == 1) return whole;
  int total = count(whole);
  communicator.broadcast(total);
  const std::vector<int> starts = run_starts(communicator, communicator.share_of(total).size);
  std::vector<T> run;
  if (!communicator.is_root()) communicator.receive(run, 0);
  for (int rank = communicator.size() - 1; rank >= 0 && communicator.is_root(); --rank) {
    run.assign(whole.begin() + starts[rank], whole.begin() + starts[rank + 1]);
    if (rank > 0) communicator.send(run, rank);
  }
  return run;
}

/// The items that this rank wants of the array.
template <Plain T>
std::vector<T> slice_of_runs(const Communicator& communicator, const std::vector<T>& run, Slice wanted) {
  const Slice own{run_starts(communicator, count(run))[communicator.rank()], count(run)};
  std::vector<std::vector<T>> letters;
  for (const Slice other : communicator.gather_to_all(std::vector{wanted})) {
    const Slice part = other.within(own);
    letters.emplace_back(run.begin() + part.first, run.begin() + part.end());
  }
  return concatenated(communicator.exchange(std::move(letters)));
}

/// For each rank, the places in its run of those `indices` that it holds, in their order.
std::vector<std::vector<int>> places_by_holder(const std::vector<int>& starts, std::span<const int> indices);

/// The array's items at any `indices`.
template <Plain T>
std::vector<T> fetch_from_runs(const Communicator& communicator, const std::vector<T>& run,
                               std::span<const int> indices) {
  const std::vector<int> starts = run_starts(communicator, count(run));
  const Slice own{starts[communicator.rank()], count(run)};
  std::vector<int> foreign;
  std::ranges::copy_if(indices, std::back_inserter(foreign), [&](int index) { return !own.contains(index); });
  std::vector<std::vector<T>> answers;
  for (const std::vector<int>& question : communicator.exchange(places_by_holder(starts, foreign))) {
    std::vector<T>& answer = answers.emplace_back();
    answer.reserve(question.size());
    for (const int place : question) answer.push_back(run[place]);
  }
  answers = communicator.exchange(std::move(answers));
  std::vector<int> taken(communicator.size(), 0);
  std::vector<T> items;
  items.reserve(indices.size());
  for (const int index : indices) {
    if (own.contains(index)) {
      items.push_back(run[index - own.first]);
    } else {
      const int holder = holder_of(starts, index);
      items.push_back(answers[holder][taken[holder]++]);
    }
  }
  return items;
}

/// The rows at `indices`, which ascend, of an array of rows.
Jagged<int> fetch_rows(const Communicator& communicator, const Jagged<int>& run, std::span<const int> indices);

/// An array of `total` items in even runs, with each of `values` at its index. Of two at one index, the later stays.
template <Plain T>
std::vector<T> sort_into_runs(const Communicator& communicator, int total, std::span<const int> indices,
                              const std::vector<T>& values) {
  struct Placed {
    int index;
    T value;
  };
  const Slice own = communicator.share_of(total);
  const std::vector<int> starts = run_starts(communicator, own.size);
  std::vector<T> run(own.size);
  std::vector<std::vector<Placed>> letters(communicator.size());
  for (int i = 0; i < count(indices); ++i) letters[holder_of(starts, indices[i])].push_back({indices[i], values[i]});
  for (const std::vector<Placed>& letter : communicator.exchange(std::move(letters))) {
    for (const Placed& placed : letter) run[placed.index - own.first] = placed.value;
  }
  return run;
}

template <Plain T>
class Served;

/// Lets rank 0 read arrays that lie in runs, a piece at a time and in any order, while the other ranks answer it.
class RunServer {
 public:
  explicit RunServer(const Communicator& communicator) : communicator_(communicator) {}
  RunServer(const RunServer&) = delete;
  RunServer& operator=(const RunServer&) = delete;

  /// Collective. The run must outlast the server.
  template <Plain T>
  Served<T> offer(const std::vector<T>& run);
  /// As `Communicator::on_root`; `work` may read what has been offered.
  void on_root(const std::function<void()>& work) const;

 private:
  template <Plain T>
  friend class Served;

  struct Array {
    const void* run;
    std::size_t item_bytes;
    std::vector<int> starts;
  };

  void read(int array, Slice items, void* into) const;
  void answer_until_dismissed() const;

  Communicator communicator_;
  std::vector<Array> arrays_;
};

/// An array as rank 0 sees it inside `RunServer::on_root`.
template <Plain T>
class Served {
 public:
  Served() = default;
  Served(const RunServer& server, int array) : server_(&server), array_(array) {}

  int size() const { return server_->arrays_[array_].starts.back(); }
  std::vector<T> read(Slice items) const {
    std::vector<T> values(items.size);
    server_->read(array_, items, values.data());
    return values;
  }
  std::vector<T> whole() const { return read({0, size()}); }

 private:
  const RunServer* server_ = nullptr;
  int array_ = 0;
};

template <Plain T>
Served<T> RunServer::offer(const std::vector<T>& run) {
  arrays_.push_back({run.data(), sizeof(T), run_starts(communicator_, count(run))});
  return {*this, count(arrays_) - 1};
}

/// Consecutive slices that cover so many items, each of a few megabytes at most.
std::vector<Slice> pieces_of(int total);

/// Gives what `Digest::add` gives for the whole array.
template <Plain T>
void add_to_digest(Digest& digest, const Served<T>& array) {
  digest.add(static_cast<std::size_t>(array.size()));
  for (const Slice piece : pieces_of(array.size())) digest.add_piece(array.read(piece));
}

}  // namespace aeroheat
