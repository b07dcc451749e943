#pragma once

// What the page says about each step, in words that fit the options of the run.

#include <string>

#include <tools/explain/account.hpp>

namespace llec::explain::lesson {

std::string purpose();
std::string points(const Account& account);
std::string embedding(const Account& account);
std::string why_lines();
std::string peeling(const Account& account);
std::string refinement(const Account& account);
std::string palette(const Account& account);

}  // namespace llec::explain::lesson
