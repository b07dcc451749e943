#pragma once

#include <cstddef>
#include <string>

#include <tools/explain/account.hpp>

namespace llec::explain {

/// A page that needs no other file and no script. It pictures the `most_peels` largest subspaces.
std::string page(const Account& account, std::size_t most_peels);

}  // namespace llec::explain
