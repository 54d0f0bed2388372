#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "clausecut/solver.h"

namespace clausecut::testing {

/// Runs the real VeriPB on the files of Options::proof, in a folder of its own.
class ProofTest : public ::testing::Test {
 protected:
  void SetUp() override {
    std::filesystem::create_directories(folder_);
    if (output_of("veripb --version").find("veripb 3") != std::string::npos) return;
    ASSERT_EQ(std::getenv("CLAUSECUT_REQUIRE_VERIPB"), nullptr) << "veripb 3 is not on the PATH";
    GTEST_SKIP() << "veripb 3 is not on the PATH: cargo install veripb --locked";
  }
  void TearDown() override {
    if (!HasFailure()) std::filesystem::remove_all(folder_);
  }

  Options proving(Options options = {}) const {
    options.proof = folder_ / "proof.pbp";
    options.proof_problem = folder_ / "problem.opb";
    return options;
  }
  std::string proof_text() const {
    std::ostringstream text;
    text << std::ifstream(proving().proof).rdbuf();
    return text.str();
  }
  void replace_proof(const std::string& text) const { std::ofstream(proving().proof) << text; }

  /// What follows "s VERIFIED ", or else all that the checker says.
  std::string verdict() const {
    const std::string said = output_of("RUST_BACKTRACE=0 veripb " + proving().proof_problem + " " + proving().proof);
    const std::string mark = "Running VeriPB";
    const std::string rest = said.starts_with(mark) ? said.substr(said.find('\n') + 1) : said;
    return rest.starts_with("s VERIFIED ") ? rest.substr(11, rest.size() - 12) : "rejected: " + rest;
  }
  static std::string bounds_of(const Result& result) {
    const auto shown = [](Cost cost) { return cost == kInfiniteCost ? "INF" : to_string(cost); };
    return "BOUNDS " + shown(result.lower_bound) + " <= obj <= " + shown(result.upper_bound);
  }

 private:
  static std::string output_of(const std::string& command) {
    std::FILE* const pipe = popen((command + " 2>&1").c_str(), "r");
    std::string output;
    for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), pipe) != nullptr;) output += line.data();
    pclose(pipe);
    return output;
  }

  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() /
      ("clausecut-" + std::to_string(getpid()) + "-" + ::testing::UnitTest::GetInstance()->current_test_info()->name());
};

}  // namespace clausecut::testing
