#include "io/case/case_files.hpp"

namespace aeroheat {
namespace {

void visit_names(CaseValue* entry, const std::function<void(CaseValue&)>& visit) {
  if (entry == nullptr) return;
  if (entry->kind == CaseValue::Kind::scalar) visit(*entry);
  if (!entry->is_list()) return;
  for (CaseValue& item : entry->children) visit_names(&item, visit);
}

void visit_maps(CaseValue* zone, const std::function<void(CaseValue&)>& visit) {
  CaseValue* layers = child_of(zone, "layers");
  if (layers == nullptr) return;
  for (CaseValue& layer : layers->children) visit_names(child_of(child_of(&layer, "thickness"), "map"), visit);
}

}  // namespace

CaseValue* child_of(CaseValue* parent, std::string_view key) {
  const CaseValue* child = parent != nullptr ? parent->find(key) : nullptr;
  return child != nullptr ? &parent->children[child - parent->children.data()] : nullptr;
}

void for_each_file_name(CaseValue& root, const std::function<void(CaseValue&)>& visit) {
  for (const auto& [section, key] :
       {std::pair{"vehicle", "mesh"}, {"vehicle", "geometry"}, {"flight", "trajectory"}, {"flow", "database"}})
    visit_names(child_of(child_of(&root, section), key), visit);
  CaseValue* atmosphere = child_of(child_of(&root, "flight"), "atmosphere");
  visit_names(atmosphere, visit);
  visit_names(child_of(atmosphere, "table"), visit);
  visit_names(child_of(&root, "materials"), visit);
  if (CaseValue* references = child_of(child_of(&root, "heating"), "references")) {
    visit_names(child_of(references, "file"), visit);
    visit_names(references, visit);
    for (CaseValue& reference : references->children) visit_names(child_of(&reference, "file"), visit);
  }
  CaseValue* wall = child_of(&root, "wall");
  visit_maps(wall, visit);
  if (CaseValue* zones = child_of(wall, "zones")) {
    for (CaseValue& zone : zones->children) visit_maps(&zone, visit);
  }
}

}  // namespace aeroheat
