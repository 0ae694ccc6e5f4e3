#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "contraflow/remark.hpp"

namespace contraflow {

/// The input or the options are at fault. The message names the file, the cause and the remedy.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const Message& message);

  /// The same as what(), with the options that it names set apart.
  const Message& message() const { return *message_; }

 private:
  std::shared_ptr<const Message> message_;
};

/// The progress callback asked to stop. No output was written.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace contraflow
