#include "core/archive.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>
#include <utility>

#include "core/errors.hpp"
#include "core/hdf5_handle.hpp"
#include "core/system/shared_files.hpp"

namespace aeroheat {
namespace {

constexpr hsize_t longest_chunk = 1U << 17U;          // elements
constexpr std::uintmax_t array_overhead = 1U << 14U;  // bytes, generously

class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int flags) : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  operator int() const { return number_; }

 private:
  int number_;
};

void require_no_errno(int code) {
  if (code != 0) throw RunError(std::generic_category().message(code));
}

hid_t native_type(ElementType type) {
  return std::array{H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT, H5T_NATIVE_INT, H5T_NATIVE_UCHAR}.at(static_cast<int>(type));
}

bool has_link(hid_t file, const std::string& name) { return H5Lexists(file, name.c_str(), H5P_DEFAULT) > 0; }

/// Made in memory, so that a full disk fails here and not inside HDF5, which does not recover from that.
void write_empty_archive(const std::filesystem::path& path, const ArchiveFormat& format) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  hdf5_checked(H5Pset_fapl_core(access, array_overhead, false));
  const Hdf5Handle file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
  const auto label = [&](const char* name, hid_t type, const void* value) {
    const Hdf5Handle space(H5Screate(H5S_SCALAR));
    hdf5_checked(H5Awrite(Hdf5Handle(H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT)), type, value));
  };
  const Hdf5Handle text(H5Tcopy(H5T_C_S1));
  hdf5_checked(H5Tset_size(text, std::string_view(format.name).size() + 1));
  label("format", text, format.name);
  label("format_version", H5T_NATIVE_INT, &format.version);
  hdf5_checked(H5Fflush(file, H5F_SCOPE_GLOBAL));
  std::string image(hdf5_checked(H5Fget_file_image(file, nullptr, 0)), '\0');
  hdf5_checked(H5Fget_file_image(file, image.data(), image.size()));
  std::ofstream stream(path, std::ios::binary);
  stream << image;
  stream.close();
  if (!stream) require_no_errno(errno != 0 ? errno : EIO);
}

/// Changes whenever the file is replaced.
std::array<std::int64_t, 4> edition_of(const std::filesystem::path& path) {
  struct stat status {};
  fstat(Descriptor(path, O_RDONLY), &status);  // Opening it makes NFS ask its server.
  return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

}  // namespace

void reserve_room(const std::filesystem::path& path, std::uintmax_t bytes) {
  const Descriptor contents(path, O_RDWR);
  const int refusal = contents < 0 ? errno : posix_fallocate(contents, 0, static_cast<off_t>(bytes));
  require_no_errno(refusal == EOPNOTSUPP || refusal == EINVAL ? 0 : refusal);  // Not all file systems reserve.
}

void prepare_hdf5() {
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
  H5dont_atexit();
}

void ArchiveWriter::write_array(std::int64_t file, const Array& array) {
  if (has_link(file, array.name)) hdf5_checked(H5Ldelete(file, array.name.c_str(), H5P_DEFAULT));
  const hid_t type = native_type(array.type);
  const hsize_t width = array.item_bytes / H5Tget_size(type);
  const hsize_t length = width * array.items;
  const hsize_t chunk = length == 0 ? 0 : width * (1 + (array.items - 1) / (1 + length / longest_chunk));
  const Hdf5Handle space(H5Screate_simple(1, &length, nullptr));
  const Hdf5Handle links(H5Pcreate(H5P_LINK_CREATE));
  const Hdf5Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  hdf5_checked(H5Pset_create_intermediate_group(links, 1));
  if (length > 0) {
    hdf5_checked(H5Pset_chunk(layout, 1, &chunk));
    hdf5_checked(H5Pset_fletcher32(layout));
  }
  const Hdf5Handle set(H5Dcreate2(file, array.name.c_str(), type, space, links, layout, H5P_DEFAULT));
  for (hsize_t first = 0; first < length; first += chunk) {
    const hsize_t size = std::min(chunk, length - first);
    hdf5_checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &size, nullptr));
    hdf5_checked(H5Dwrite(set, type, Hdf5Handle(H5Screate_simple(1, &size, nullptr)), space, H5P_DEFAULT,
                          array.source(first / width, size / width)));
  }
}

bool archive_exists(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::exists(path, error) && std::filesystem::file_size(path, error) != 0;
}

void ArchiveWriter::fill(const std::filesystem::path& draft) const {
  std::uintmax_t room = std::filesystem::file_size(draft);
  for (const Array& array : arrays_) room += array.items * array.item_bytes * 101 / 100 + array_overhead;
  reserve_room(draft, room);
  const Descriptor contents(draft, O_RDWR);
  Hdf5Handle file(open_hdf5(draft, H5F_ACC_RDWR));
  for (const Array& array : arrays_) write_array(file, array);
  hdf5_checked(H5Fclose(file.release()));
  require_no_errno(fsync(contents) == 0 ? 0 : errno);
}

void ArchiveWriter::write(const std::filesystem::path& named, const ArchiveFormat& format, bool keeps_others) const {
  namespace fs = std::filesystem;
  fs::path draft;
  try {
    const fs::path path = fs::weakly_canonical(fs::absolute(named));
    fs::create_directories(path.parent_path());
    std::optional<WritersTurn> turn;
    if (keeps_others) turn.emplace(path);
    remove_abandoned_drafts(path.parent_path());
    draft = draft_of(path);
    // A writer that stalls may lose its turn. It then finds another file, and starts again.
    for (bool is_current = false; !is_current;) {
      const auto edition = edition_of(path);
      fs::remove(draft);
      if (keeps_others && archive_exists(path)) {
        const ArchiveReader is_of_this_format(path, format);
        fs::copy_file(path, draft);
      } else {
        write_empty_archive(draft, format);
      }
      fill(draft);
      is_current = !keeps_others || edition_of(path) == edition;
    }
    fs::rename(draft, path);
  } catch (const std::runtime_error& error) {
    std::error_code ignored;
    fs::remove(draft, ignored);
    const auto* of_files = dynamic_cast<const fs::filesystem_error*>(&error);
    throw RunError(fmt::format("cannot write '{}' ({})", named.string(),
                               of_files != nullptr ? of_files->code().message() : error.what()));
  }
}

ArchiveReader::ArchiveReader(std::filesystem::path path, const ArchiveFormat& format) : path_(std::move(path)) {
  std::array<char, 64> name{};
  try {
    Hdf5Handle file(open_hdf5(path_, H5F_ACC_RDONLY));
    const auto read_label = [&](const char* key, hid_t type, void* value) {
      const Hdf5Handle label(H5Aopen(file, key, H5P_DEFAULT));
      if (H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(label))) == 1) hdf5_checked(H5Aread(label, type, value));
    };
    const Hdf5Handle text(H5Tcopy(H5T_C_S1));
    hdf5_checked(H5Tset_size(text, name.size()));
    read_label("format", text, name.data());
    read_label("format_version", H5T_NATIVE_INT, &version_);
    if (std::string_view(name.data()) == format.name && version_ <= format.version) file_ = file.release();
  } catch (const RunError&) {
    name = {};
  }
  if (file_ >= 0) return;
  if (std::string_view(name.data()) != format.name)
    throw RunError(fmt::format("'{}' is no {}, or is damaged or unreadable", path_.string(), format.name));
  throw RunError(fmt::format("'{}' has format version {}, and this aeroheat reads up to {}", path_.string(), version_,
                             format.version));
}

ArchiveReader::~ArchiveReader() { H5Fclose(file_); }

bool ArchiveReader::has(const std::string& name) const { return has_link(file_, name); }

std::vector<std::string> ArchiveReader::names_in(const std::string& group) const {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return herr_t{0};
  };
  if (has(group))
    H5Literate_by_name(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names, H5P_DEFAULT);
  return names;
}

std::size_t ArchiveReader::length_of(const std::string& name, ElementType type, std::size_t item_bytes) const {
  if (const hid_t id = H5Dopen2(file_, name.c_str(), H5P_DEFAULT); id >= 0) {
    const Hdf5Handle set(id);
    const auto bytes = H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(set))) * H5Tget_size(native_type(type));
    hsize_t file_bytes = 0;
    H5Fget_filesize(file_, &file_bytes);
    if (bytes % item_bytes == 0 && bytes <= file_bytes) return bytes / item_bytes;
  }
  throw RunError(fmt::format("'{}' is damaged at '{}'", path_.string(), name));
}

void ArchiveReader::read_into(const std::string& name, ElementType type, void* data) const {
  const Hdf5Handle set(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
  if (data != nullptr && H5Dread(set, native_type(type), H5S_ALL, H5S_ALL, H5P_DEFAULT, data) < 0)
    throw RunError(fmt::format("'{}' is damaged at '{}'", path_.string(), name));
}

}  // namespace aeroheat
