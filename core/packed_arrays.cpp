#include "core/packed_arrays.hpp"

#ifdef AEROHEAT_HAS_LIBDEFLATE
#include <libdeflate.h>
#endif

#include "core/archive.hpp"
#include "core/hdf5_handle.hpp"

namespace aeroheat {
namespace {

constexpr std::uintmax_t bytes_per_node = 4096;  // with its attributes and children, generously

void write_floats(hid_t data, const std::vector<float>& values) {
  hdf5_checked(H5Dwrite(data, H5T_NATIVE_FLOAT, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

herr_t copy_attribute(hid_t from, const char* name, const H5A_info_t* info, void* to) try {
  const Hdf5Handle attribute(H5Aopen(from, name, H5P_DEFAULT));
  const Hdf5Handle type(H5Aget_type(attribute));
  std::vector<char> value(info->data_size);
  hdf5_checked(H5Aread(attribute, type, value.data()));
  const Hdf5Handle copy(
      H5Acreate2(*static_cast<hid_t*>(to), name, type, Hdf5Handle(H5Aget_space(attribute)), H5P_DEFAULT, H5P_DEFAULT));
  return H5Awrite(copy, type, value.data());
} catch (const std::exception&) {
  return -1;
}

herr_t copy_child(hid_t from, const char* name, const H5L_info_t* /*info*/, void* to) {
  return H5Ocopy(from, name, *static_cast<hid_t*>(to), name, H5P_DEFAULT, H5P_DEFAULT);
}

/// Each array here is one chunk, whose index would take 2 kB. Only a new file can be told to keep that small.
std::unique_ptr<Hdf5Handle> rewritten_with_small_indices(const std::filesystem::path& path) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const std::uintmax_t room = 2 * std::filesystem::file_size(path);
  const Hdf5Handle in_memory(hdf5_access());
  hdf5_checked(H5Pset_fapl_core(in_memory, 1U << 20U, false));
  const Hdf5Handle old(H5Fopen(path.c_str(), H5F_ACC_RDONLY, in_memory));
  const Hdf5Handle creation(H5Pcreate(H5P_FILE_CREATE));
  hdf5_checked(H5Pset_istore_k(creation, 1));
  hdf5_checked(H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  const Hdf5Handle access(hdf5_access());
#if H5_VERSION_GE(1, 10, 2)
  hdf5_checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));  // As the CGNS library's.
#endif
  auto file = std::make_unique<Hdf5Handle>(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
  reserve_room(path, room);
  hid_t to = *file;
  hdf5_checked(H5Aiterate2(old, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, copy_attribute, &to));
  hdf5_checked(H5Literate(old, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, copy_child, &to));
  return file;
}

}  // namespace

#ifdef AEROHEAT_HAS_LIBDEFLATE
/// Does what HDF5's shuffle and deflate filters do, in a third of their time.
class PackedArrays::Deflater {
 public:
  void write(hid_t data, const std::vector<float>& values) {
    if (!compressor_) throw std::bad_alloc();
    const std::size_t size = values.size();
    shuffled_.resize(size * sizeof(float));
    const auto* bytes = reinterpret_cast<const unsigned char*>(values.data());
    unsigned char* planes = shuffled_.data();
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t byte = 0; byte < sizeof(float); ++byte)
        planes[byte * size + i] = bytes[i * sizeof(float) + byte];
    }
    packed_.resize(libdeflate_zlib_compress_bound(compressor_.get(), shuffled_.size()));
    const std::size_t length =
        libdeflate_zlib_compress(compressor_.get(), planes, shuffled_.size(), packed_.data(), packed_.size());
    const hsize_t origin = 0;
    hdf5_checked(H5Dwrite_chunk(data, H5P_DEFAULT, 0, &origin, length, packed_.data()));
  }

 private:
  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor_{libdeflate_alloc_compressor(1),
                                                                                       libdeflate_free_compressor};
  std::vector<unsigned char> shuffled_, packed_;
};
#else
class PackedArrays::Deflater {
 public:
  void write(hid_t data, const std::vector<float>& values) { write_floats(data, values); }
};
#endif

PackedArrays::PackedArrays(const std::filesystem::path& path) : path_(path), deflater_(std::make_unique<Deflater>()) {
  prepare_hdf5();
  file_ = rewritten_with_small_indices(path);
}

PackedArrays::~PackedArrays() = default;

std::uintmax_t PackedArrays::size() const {
  hsize_t bytes = 0;
  hdf5_checked(H5Fget_filesize(*file_, &bytes));
  return bytes;
}

void PackedArrays::make_room(std::uintmax_t more_bytes) {
  const std::uintmax_t needed = size() + more_bytes + 8 * bytes_per_node;
  if (needed > room_) reserve_room(path_, room_ = needed + needed / 16);
}

// A node is a group with its type as an attribute and its data under a name that starts with a blank (the CGNS
// standard's mapping to HDF5).
void PackedArrays::repeat_node(const std::vector<std::string>& parents, const std::string& name) {
  make_room(parents.size() * bytes_per_node);
  const std::string first = parents.front() + "/" + name;
  {
    const Hdf5Handle node(H5Gopen2(*file_, first.c_str(), H5P_DEFAULT));
    const Hdf5Handle type(H5Aopen(node, "type", H5P_DEFAULT));
    hdf5_checked(H5Awrite(type, Hdf5Handle(H5Aget_type(type)), "R4"));
  }
  for (auto parent = parents.begin() + 1; parent != parents.end(); ++parent)
    hdf5_checked(H5Ocopy(*file_, first.c_str(), *file_, (*parent + "/" + name).c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

void PackedArrays::fill(const std::string& parent, const std::string& name, const std::vector<float>& values) {
  make_room(values.size() * sizeof(float) * 101 / 100);
  const std::string path = parent + "/" + name;
  const Hdf5Handle node(H5Gopen2(*file_, path.c_str(), H5P_DEFAULT));
  Stored& last = last_[name];
  if (values == last.values) {
    hdf5_checked(H5Lcreate_hard(*file_, last.path.c_str(), node, " data", H5P_DEFAULT, H5P_DEFAULT));
    return;
  }
  const hsize_t length = values.size();
  const Hdf5Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  const bool deflates = H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0;
  if (deflates) {
    hdf5_checked(H5Pset_chunk(layout, 1, &length));
    hdf5_checked(H5Pset_shuffle(layout));
    hdf5_checked(H5Pset_deflate(layout, 1));
  }
  const Hdf5Handle space(H5Screate_simple(1, &length, nullptr));
  Hdf5Handle data(H5Dcreate2(node, " data", H5T_NATIVE_FLOAT, space, H5P_DEFAULT, layout, H5P_DEFAULT));
  deflates ? deflater_->write(data, values) : write_floats(data, values);
  hdf5_checked(H5Dclose(data.release()));
  last = {path + "/ data", values};
}

void PackedArrays::close() {
  make_room(0);
  hdf5_checked(H5Fflush(*file_, H5F_SCOPE_LOCAL));
  const std::uintmax_t used = size();
  hdf5_checked(H5Fclose(file_->release()));
  std::error_code ignored;  // Room that is left over does no harm.
  std::filesystem::resize_file(path_, used, ignored);
}

}  // namespace aeroheat
