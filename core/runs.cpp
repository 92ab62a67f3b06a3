#include "core/runs.hpp"

#include <cstring>
#include <numeric>

namespace aeroheat {
namespace {

struct RunRequest {
  int array = -1;  ///< Negative to dismiss the rank.
  Slice items;     ///< Within its run.
};

}  // namespace

std::vector<int> run_starts(const Communicator& communicator, int own_length) {
  std::vector<int> starts = communicator.gather_to_all(std::vector{own_length});
  starts.insert(starts.begin(), 0);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

int holder_of(const std::vector<int>& starts, int index) {
  return static_cast<int>(std::ranges::upper_bound(starts, index) - starts.begin()) - 1;
}

std::vector<std::vector<int>> places_by_holder(const std::vector<int>& starts, std::span<const int> indices) {
  std::vector<std::vector<int>> places(starts.size() - 1);
  for (const int index : indices) {
    const int holder = holder_of(starts, index);
    places[holder].push_back(index - starts[holder]);
  }
  return places;
}

Jagged<int> fetch_rows(const Communicator& communicator, const Jagged<int>& run, std::span<const int> indices) {
  std::vector<std::vector<int>> answers;  // Each row follows its size.
  for (const auto& question : communicator.exchange(places_by_holder(run_starts(communicator, run.size()), indices))) {
    std::vector<int>& answer = answers.emplace_back();
    for (const int row : question) {
      answer.push_back(count(run[row]));
      answer.insert(answer.end(), run[row].begin(), run[row].end());
    }
  }
  Jagged<int> rows;
  for (const std::vector<int>& answer : communicator.exchange(std::move(answers))) {
    for (int at = 0; at < count(answer); at += answer[at] + 1)
      rows.push_back(std::span(answer).subspan(at + 1, answer[at]));
  }
  return rows;
}

std::vector<Slice> pieces_of(int total) {
  constexpr int longest = 1 << 16;
  std::vector<Slice> pieces;
  for (int first = 0; first < total; first += pieces.back().size)
    pieces.push_back({first, std::min(longest, total - first)});
  return pieces;
}

void RunServer::read(int array, Slice items, void* into) const {
  const auto& [run, item_bytes, starts] = arrays_[array];
  for (int done = 0; done < items.size;) {
    const int first = items.first + done;
    const int rank = holder_of(starts, first);
    const RunRequest request{array, {first - starts[rank], std::min(items.size - done, starts.at(rank + 1) - first)}};
    void* place = static_cast<std::byte*>(into) + done * item_bytes;
    if (rank == 0) {
      std::memcpy(place, static_cast<const std::byte*>(run) + first * item_bytes, request.items.size * item_bytes);
    } else {
      communicator_.send_items(&request, 1, sizeof(request), rank);
      communicator_.receive_items(place, request.items.size, item_bytes, rank);
    }
    done += request.items.size;
  }
}

void RunServer::answer_until_dismissed() const {
  for (RunRequest request;;) {
    communicator_.receive_items(&request, 1, sizeof(request), 0);
    if (request.array < 0) return;
    const Array& array = arrays_[request.array];
    communicator_.send_items(static_cast<const std::byte*>(array.run) + request.items.first * array.item_bytes,
                             request.items.size, array.item_bytes, 0);
  }
}

void RunServer::on_root(const std::function<void()>& work) const {
  const auto dismiss = [&] {
    const RunRequest dismissal;
    for (int rank = 1; rank < communicator_.size(); ++rank)
      communicator_.send_items(&dismissal, 1, sizeof(dismissal), rank);
  };
  communicator_.together([&] {
    if (!communicator_.is_root()) return answer_until_dismissed();
    try {
      work();
    } catch (...) {
      dismiss();
      throw;
    }
    dismiss();
  });
}

}  // namespace aeroheat
