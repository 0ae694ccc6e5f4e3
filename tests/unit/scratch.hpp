#pragma once

#include <filesystem>
#include <random>
#include <string>

/// A folder that lasts as long as a test.
struct Scratch {
  Scratch() { std::filesystem::create_directory(folder); }
  ~Scratch() { std::filesystem::remove_all(folder); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("contraflow-test-" + std::to_string(std::random_device()()));
};
