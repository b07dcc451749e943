#pragma once

#include <chrono>
#include <functional>

#include <llec/options.hpp>

#include "module.hpp"

namespace llec::python {

/// A progress callback that runs Python's signal handlers. What they raise, such as
/// KeyboardInterrupt, passes through the library.
class SignalCheck {
 public:
  bool operator()(const Progress& /*progress*/) {
    if (Clock::now() < due_) return true;
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    due_ = Clock::now() + interval;
    return true;
  }

 private:
  using Clock = std::chrono::steady_clock;
  /// Beside a busy Python thread, each check waits 5 ms for the GIL.
  static constexpr std::chrono::milliseconds interval{100};

  Clock::time_point due_ = Clock::now() + interval;
};

inline bool is_main_thread() {
  const py::module_ threading = py::module_::import("threading");
  const py::object main_thread = threading.attr("main_thread")().attr("ident");
  return main_thread.equal(threading.attr("get_ident")());
}

/// Returns `work(options)`, which must touch no Python object. Other threads run meanwhile, and
/// Ctrl-C ends it.
template <class AnyOptions = Options, class Work>
auto without_gil(AnyOptions options, const Work& work) {
  SignalCheck check;
  // Only the main thread gets signals. By reference, as the library copies its callback.
  if (is_main_thread()) options.progress = std::ref(check);
  const py::gil_scoped_release released;
  return work(options);
}

}  // namespace llec::python
