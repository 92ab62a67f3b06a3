#include "flight/flow/unfinished_flow.hpp"

#include <fmt/format.h>

namespace aeroheat {

std::optional<std::vector<Primitive>> UnfinishedFlow::load() const {
  const Communicator& all = mesh_.all();
  std::vector<Primitive> states;
  or_warn([&] {
    all.on_root([&] {
      if (!archive_exists(path_)) return;
      const ArchiveReader archive(path_, checkpoint_format);
      checkpoint_.check_stamp(archive);
      states = archive.read<Primitive, double>("states");
    });
  });
  if (!all.any(count(states) == mesh_.cells())) return std::nullopt;
  return mesh_.to_part(deal_out(all, std::move(states)));
}

bool UnfinishedFlow::is_due() const {
  constexpr double shortest_interval = 60;  // s; a solution loses its limiters and its count of calm at a pause
  return StopSignals::have_come() || since_pause_.seconds() > std::max(shortest_interval, 10 * checkpoint_.interval());
}

void UnfinishedFlow::save(const std::vector<Primitive>& states) {
  const std::vector<Primitive> run = mesh_.to_run(states);
  RunServer server(mesh_.all());
  const Served<Primitive> served = server.offer(run);
  or_warn([&] {
    server.on_root([&] {
      ArchiveWriter archive;
      archive.add_in_pieces<double>("states", served);
      checkpoint_.stamp(archive);
      checkpoint_.claim_folder();
      archive.replace(path_, checkpoint_format);
    });
  });
  checkpoint_.stop_if_asked(mesh_.all());
  since_pause_ = {};
}

void UnfinishedFlow::remove() const {
  std::error_code ignored;
  if (mesh_.all().is_root()) std::filesystem::remove(path_, ignored);
}

void UnfinishedFlow::or_warn(const std::function<void()>& work) const {
  try {
    work();
  } catch (const RunError& error) {
    checkpoint_.warn(fmt::format("{}, so an unfinished flow solution starts again", error.what()));
  }
}

}  // namespace aeroheat
