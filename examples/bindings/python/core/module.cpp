#include "module.hpp"

#include <llec/core/cores.hpp>
#include <llec/core/version.hpp>

PYBIND11_MODULE(_core, core) {
  core.doc() = "The C++ library, as the package llec calls it. Not a public interface.";
  core.attr("version") = llec::version_string;
  core.attr("cgroup_cores") = llec::detail::cgroup_cores();
  llec::python::define_options(core);
  llec::python::define_clusters(core);
  llec::python::define_embedding(core);
  llec::python::define_images(core);
  llec::python::define_scenes(core);
  llec::python::define_shrink(core);
}
