#pragma once

#include <string>

#include "report/pages/saved_plan.hpp"

namespace contraflow::report {

/// One HTML page that needs no other file and runs no script.
std::string page_of(const SavedPlan& plan);

/// The frame of every page. Only `body` is HTML.
std::string document_of(const std::string& title, const std::string& body);

std::string footer_of(const std::string& program, const std::string& credit);

}  // namespace contraflow::report
