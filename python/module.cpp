// The compiled half of the package. The types that users see are in aeroheat/.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <memory>
#include <string>
#include <vector>

#include "core/errors.hpp"
#include "core/text.hpp"
#include "io/results/version.hpp"
#include "python/session.hpp"
#include "tools/cli/calculator.hpp"

namespace aeroheat {
namespace {

namespace py = pybind11;

void raise_pending_signal() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

/// Other threads go on meanwhile. Ctrl-C comes out as the KeyboardInterrupt that it is.
template <class Work>
void without_lock(Work work) {
  try {
    const py::gil_scoped_release release;
    work();
  } catch (const std::exception& error) {
    raise_pending_signal();
    // A file's name may be in any encoding.
    if (dynamic_cast<const InputError*>(&error) != nullptr) throw InputError(decode_text(error.what()));
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) throw;
    throw RunError(decode_text(error.what()));
  }
  raise_pending_signal();
}

PythonRequest request_of(const py::dict& given) {
  const auto text = [&](const char* key) { return given[key].cast<std::string>(); };
  PythonRequest request{text("text"),
                        text("file"),
                        {},
                        text("output"),
                        given["sizes"].cast<bool>(),
                        given["resume"].cast<bool>(),
                        given["quiet"].cast<bool>()};
  for (const py::handle assignment : given["overrides"]) request.overrides.push_back(assignment.cast<std::string>());
  return request;
}

/// With no copy.
py::array_t<double> array_of(std::vector<double> values) {
  auto owned = std::make_unique<std::vector<double>>(std::move(values));
  const py::capsule owner(owned.get(), [](void* held) { delete static_cast<std::vector<double>*>(held); });
  const std::vector<double>* kept = owned.release();
  return py::array_t<double>(static_cast<py::ssize_t>(kept->size()), kept->data(), owner);
}

py::tuple run_request(const py::dict& given) {
  const PythonRequest request = request_of(given);
  PythonRun run;
  without_lock([&] { run = run_for_python(request); });
  return py::make_tuple(run.summary, decode_text(run.surface), decode_text(run.history), decode_text(run.verdict),
                        array_of(std::move(run.times)), joined(run.field_names, " "), array_of(std::move(run.fields)));
}

void study_request(const py::dict& given) {
  const PythonRequest request = request_of(given);
  without_lock([&] { study_for_python(request); });
}

std::string calculate(const std::string& what, const py::dict& given) {
  const auto text = [&](const char* key) { return given.contains(key) ? given[key].cast<std::string>() : ""; };
  Query query{text("pressure"), text("temperature"), text("velocity"), text("altitude"), true, text("planet")};
  return what == "air" ? calculate_air(query) : what == "shock" ? calculate_shock(query) : calculate_atmosphere(query);
}

}  // namespace
}  // namespace aeroheat

PYBIND11_MODULE(_native, module) {
  pybind11::register_local_exception<aeroheat::InputError>(module, "InputError", PyExc_ValueError);
  pybind11::register_local_exception<aeroheat::RunError>(module, "RunError", PyExc_RuntimeError);
  module.attr("version") = std::string(aeroheat::program_version());
  module.def("run", aeroheat::run_request);
  module.def("study", aeroheat::study_request);
  module.def("calculate", aeroheat::calculate);
  module.def("end_session", aeroheat::end_python_session);
}
