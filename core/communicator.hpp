#pragma once

#include <mpi.h>

#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/numerics.hpp"
#include "core/slice.hpp"
#include "core/system/child_process.hpp"

namespace aeroheat {

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

/// A group of ranks. Every call that communicates is collective, except `send` and `receive`.
class Communicator {
 public:
  static Communicator world() { return Communicator(MPI_COMM_WORLD); }
  static Communicator alone() { return Communicator(MPI_COMM_SELF); }

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// The ranks that name the same `group`, in their present order.
  Communicator split(int group) const;

  /// This rank's even share of `total` items. Shares follow each other in rank order.
  Slice share_of(int total) const { return Share{rank_, size_}.of(total); }

  double sum(double value) const;
  double max(double value) const;
  bool any(bool value) const { return max(value ? 1 : 0) > 0; }

  /// Runs `work`, which may communicate only within groups that fail together. If it throws on any rank, the lowest
  /// such rank's error is thrown on all: an InputError or Stopped as such, anything else as a RunError.
  void together(const std::function<void()>& work) const;
  /// As `together`, with only rank 0 doing the work.
  void on_root(const std::function<void()>& work) const;

  template <Plain T>
  void broadcast(T& value, int from = 0) const {
    broadcast_items(&value, 1, sizeof(T), from);
  }
  template <Plain T>
  void broadcast(std::vector<T>& values, int from = 0) const {
    int length = count(values);
    broadcast(length, from);
    values.resize(length);
    broadcast_items(values.data(), length, sizeof(T), from);
  }
  void broadcast(std::string& text, int from = 0) const;
  void broadcast(std::vector<std::string>& lines, int from = 0) const;

  /// Every rank's values, in rank order, on all ranks.
  template <Plain T>
  std::vector<T> gather_to_all(const std::vector<T>& mine) const {
    return gather(mine, true);
  }
  /// Each rank has set its `share_of` the values, and gets the rest.
  template <Plain T>
  void complete_shares(std::vector<T>& values) const {
    complete_items(values.data(), count(values), sizeof(T));
  }
  /// Every rank's values, in rank order, on rank 0; empty elsewhere.
  template <Plain T>
  std::vector<T> gather_to_root(const std::vector<T>& mine) const {
    return gather(mine, false);
  }

  /// Of each rank's `candidate`, the one with the highest `score`; the lowest rank's on a tie.
  template <Plain T, class Score>
  T best(const T& candidate, Score score) const {
    const auto all = gather_to_all(std::vector<T>{candidate});
    return *std::ranges::max_element(all, {}, score);
  }

  /// Sends each rank its letter, and returns the letter from each.
  template <Plain T>
  std::vector<std::vector<T>> exchange(std::vector<std::vector<T>> letters) const {
    std::vector<std::vector<T>> replies(size_);
    replies[rank_] = std::exchange(letters[rank_], {});
    std::vector<Parcel> outgoing, incoming;
    for (std::vector<T>& letter : letters) outgoing.push_back({letter.data(), count(letter)});
    for (int rank = 0; const int length : exchange_lengths(outgoing)) {
      if (rank != rank_) replies[rank].resize(length);
      incoming.push_back({replies[rank++].data(), length});
    }
    exchange_items(outgoing, incoming, sizeof(T));
    return replies;
  }

  template <Plain T>
  void send(const std::vector<T>& values, int to) const {
    const int length = count(values);
    send_items(&length, 1, sizeof(int), to);
    send_items(values.data(), length, sizeof(T), to);
  }
  template <Plain T>
  void receive(std::vector<T>& values, int from) const {
    int length = 0;
    receive_items(&length, 1, sizeof(int), from);
    values.resize(length);
    receive_items(values.data(), length, sizeof(T), from);
  }

 private:
  friend class RunServer;

  struct Parcel {
    void* items;
    int length;
  };

  explicit Communicator(MPI_Comm handle);

  template <Plain T>
  std::vector<T> gather(const std::vector<T>& mine, bool to_all) const {
    const std::vector<int> starts = gather_starts(count(mine));
    std::vector<T> all(to_all || is_root() ? starts.back() : 0);
    gather_items(mine.data(), all.data(), starts, sizeof(T), to_all);
    return all;
  }

  void broadcast_items(void* items, int length, std::size_t item_bytes, int from) const;
  void send_items(const void* items, int length, std::size_t item_bytes, int to) const;
  void receive_items(void* items, int length, std::size_t item_bytes, int from) const;
  std::vector<int> exchange_lengths(const std::vector<Parcel>& outgoing) const;
  void exchange_items(const std::vector<Parcel>& outgoing, const std::vector<Parcel>& incoming,
                      std::size_t item_bytes) const;
  void complete_items(void* items, int length, std::size_t item_bytes) const;
  std::vector<int> gather_starts(int length) const;
  void gather_items(const void* mine, void* all, const std::vector<int>& starts, std::size_t item_bytes,
                    bool to_all) const;

  MPI_Comm handle_;
  std::shared_ptr<MPI_Comm> owned_;  ///< Frees a handle made by `split`, with its last copy.
  int rank_ = 0;
  int size_ = 1;
};

/// An MPI type for an item of so many bytes, so that counts are of items and stay within an `int`.
class ItemType {
 public:
  explicit ItemType(std::size_t bytes);
  ItemType(const ItemType&) = delete;
  ItemType& operator=(const ItemType&) = delete;
  ~ItemType();
  MPI_Datatype handle() const { return handle_; }

 private:
  MPI_Datatype handle_{};
};

/// The lifetime of MPI and PETSc. A program holds one while it uses any Communicator.
class ParallelSession {
 public:
  ParallelSession();
  ParallelSession(const ParallelSession&) = delete;
  ParallelSession& operator=(const ParallelSession&) = delete;
  ~ParallelSession();

  /// Reports a failure on standard error, once. If the other ranks do not fail too within a few seconds, they are
  /// waiting for this one, and the whole job is aborted with `status`.
  void report_failure(const std::string& message, int status) const;

 private:
  std::optional<ChildMaker> child_maker_;
  MPI_Comm failures_{};
};

}  // namespace aeroheat
