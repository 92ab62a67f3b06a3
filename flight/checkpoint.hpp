#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/archive.hpp"
#include "core/stopwatch.hpp"
#include "core/system/stop_signals.hpp"
#include "flight/progress.hpp"
#include "flight/setup/vehicle.hpp"

namespace aeroheat {

inline constexpr ArchiveFormat checkpoint_format{"aeroheat checkpoint", 3};

/// Carries a run's state into an archive or out of it, so that one list of members serves both ways. What is stored
/// does not depend on the ranks. Calls are collective; loading throws RunError if the archive does not fit.
class StateTransfer {
 public:
  /// Only rank 0 has a reader.
  StateTransfer(const Communicator& communicator, bool is_loading, const ArchiveReader* reader)
      : communicator_(communicator), is_loading_(is_loading), reader_(reader) {}

  bool is_loading() const { return is_loading_; }
  /// Of the format, on rank 0.
  int version() const { return reader_ != nullptr ? reader_->version() : checkpoint_format.version; }
  ArchiveWriter& writer() { return writer_; }

  /// Values that only rank 0 holds.
  template <Plain T>
  void on_root(const std::string& name, std::vector<T>& values) {
    if (is_loading_) communicator_.on_root([&] { values = reader_->read<T>(name); });
    if (!is_loading_ && communicator_.is_root()) writer_.add(name, values);
  }
  /// Likewise with no copy, for large ones that stay as they are until the archive is written.
  template <Plain T>
  void lasting_on_root(const std::string& name, std::vector<T>& values) {
    if (is_loading_) return on_root(name, values);
    writer_.refer_to(name, values);
  }

  /// Values that are alike on all ranks.
  template <Plain T>
  void shared(const std::string& name, std::vector<T>& values) {
    on_root(name, values);
    if (is_loading_) communicator_.broadcast(values);
  }
  template <Plain T>
  void shared(const std::string& name, T& value) {
    std::vector<T> one{value};
    shared(name, one);
    value = one.at(0);
  }

  /// Values of which each rank holds a run, whose length it already has.
  template <Plain T>
  void spread(const std::string& name, std::vector<T>& own) {
    std::vector<T> all = communicator_.gather_to_root(own);
    const std::vector<int> lengths = communicator_.gather_to_all(std::vector{count(own)});
    shared(name, all);
    if (!is_loading_) return;
    if (count(all) != std::accumulate(lengths.begin(), lengths.end(), 0)) throw RunError("its wall has other cells");
    std::copy_n(all.begin() + std::accumulate(lengths.begin(), lengths.begin() + communicator_.rank(), 0), own.size(),
                own.begin());
  }

 private:
  Communicator communicator_;
  bool is_loading_;
  const ArchiveReader* reader_;
  ArchiveWriter writer_;
};

/// One of so many equal parts.
template <class T>
std::vector<T> part_of(const std::vector<T>& values, int index, int parts) {
  const std::size_t length = values.size() / parts;
  return {values.begin() + index * length, values.begin() + (index + 1) * length};
}

/// The folder in which a run keeps what it would need to go on, and the watch for the signals that stop it.
class Checkpoint {
 public:
  /// With no folder nothing is kept. Unless the run `resumes`, an earlier checkpoint is cleared. Collective; throws
  /// InputError if it would resume an unfinished run of another case.
  Checkpoint(const Communicator& communicator, const Case& setup, const Vehicle& vehicle, std::filesystem::path folder,
             bool resumes, Progress& progress);

  bool is_kept() const { return !folder_.empty(); }
  std::filesystem::path path_of(const std::string& name) const { return folder_ / name; }
  double interval() const { return setup_.checkpoint_interval; }

  /// Marks the folder as this case's. One rank may call it alone, before it writes there. Throws RunError.
  void claim_folder();
  /// Each file bears the stamp of its case, since another run may be writing in the same folder.
  void stamp(ArchiveWriter& archive) const;
  /// Throws RunError if it bears another.
  void check_stamp(const ArchiveReader& archive) const;
  /// A failure costs only a warning. Collective.
  void save(const std::string& name, const std::function<void(StateTransfer&)>& transfer);
  enum class Loaded { nothing, all, damaged };
  Loaded load(const std::string& name, const std::function<void(StateTransfer&)>& transfer);
  /// Saves if that is due, or if a signal has come, and then stops. Collective.
  void poll(const std::string& name, const std::function<void(StateTransfer&)>& transfer);
  /// Throws Stopped on all of `ranks` if a signal has come to any.
  void stop_if_asked(const Communicator& ranks) const;

  /// Keeps the first of a kind.
  void warn(const std::string& warning);
  /// Brings those of other ranks to rank 0. Collective.
  void gather_warnings();
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Once the results are written, drops all but the Euler solutions, unless the folder is another case's by now. On
  /// rank 0.
  static void mark_finished(const std::filesystem::path& folder, const Case& setup, const Vehicle& vehicle);

 private:
  void open_folder(bool resumes);

  Communicator communicator_;
  const Case& setup_;
  std::filesystem::path folder_;
  Progress& progress_;
  std::string inputs_;  ///< A digest of what the case's files hold.
  bool is_claimed_ = false;
  std::optional<StopSignals> signals_;
  Stopwatch since_saving_;
  double saving_seconds_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace aeroheat
