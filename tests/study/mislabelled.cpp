// The study of mistakes, for waves that are not what they are said to be: how many of those that would do
// harm are caught with their true cause, and how many good waves are accused.
//
//   study_mislabelled [COUNT [FIRST_SEED [list]]]
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <map>
#include <optional>
#include <string>

#include "support/faint_waves.hpp"

namespace {

using namespace periastron;

struct Counts {
  int runs = 0, harmful = 0, named = 0, other_cause = 0;
  support::Tally after;
};

bool accuses(const Measurement& result) {
  const auto has = [&](Code code) { return result.diagnostics.find(code) != nullptr; };
  return has(Code::wave_is_other_kind) || has(Code::wave_at_other_radius) || has(Code::wave_filtered) ||
         has(Code::sidebands_disturbed);
}

class MislabelStudy {
 public:
  explicit MislabelStudy(bool lists) : lists_(lists) { trusting_.fit.use_amplitude = false; }

  void add_case(std::uint64_t number) {
    number_ = number;
    // The binaries and the noise of the faint waves, at any e up to 0.2.
    support::FaintWave wave = support::faint_wave(6 * number + (number % 2 == 0 ? 1 : 3));
    support::Draws draw(~number);
    study_ = wave.study;
    study_.options.eccentricity = draw.log_uniform(1e-4, 0.2);
    study_.options.step = std::min(study_.options.step, 4.0);
    const double radius = draw.log_uniform(60, 400);
    const auto made = [&](WaveKind kind, double at) {
      SimulationOptions options = study_.options;
      options.waveform = kind;
      options.extraction_radius = at;
      return support::roughened(simulate(options), wave.roughness);
    };
    const auto called = [](Run run, WaveKind kind, double at) {
      run.wave_kind = kind;
      run.extraction_radius = at;
      return run;
    };
    const Run strain = made(WaveKind::strain, HUGE_VAL), psi4 = made(WaveKind::psi4, HUGE_VAL);
    const Run near_strain = made(WaveKind::strain, radius), near_psi4 = made(WaveKind::psi4, radius);
    for (const Run* good : {&strain, &psi4, &near_strain, &near_psi4}) add("GOOD", *good, std::nullopt);

    const Run news = support::derivative_of(strain);
    add("the news as the strain", news, Code::wave_is_other_kind);
    add("the news as Psi4", called(news, WaveKind::psi4, HUGE_VAL), Code::wave_is_other_kind);
    add("Psi4 as the strain", called(psi4, WaveKind::strain, HUGE_VAL), Code::wave_is_other_kind);
    add("the strain as Psi4", called(strain, WaveKind::psi4, HUGE_VAL), Code::wave_is_other_kind);
    add("a finite radius as infinity", called(near_strain, WaveKind::strain, HUGE_VAL),
        Code::wave_at_other_radius);
    add("a finite radius as infinity", called(near_psi4, WaveKind::psi4, HUGE_VAL),
        Code::wave_at_other_radius);
    add("infinity as a finite radius", called(psi4, WaveKind::psi4, radius), Code::wave_at_other_radius);
    const double cutoff = 2 * study_.options.start.m_omega() * draw.uniform(0.55, 0.9);

    add("a filter", support::high_passed(strain, cutoff, number % 3 == 0 ? 4 : 2), Code::wave_filtered);
  }

  void print() const {
    std::puts(
        "| Mistake | Runs | Harmful | Of those, named | Another cause named | Then within 2 errors |\n"
        "|---|---|---|---|---|---|");
    for (const auto& [kind, c] : counts_) {
      std::printf("| %s | %d | %d | %d | %d | %.1f%% |\n", kind.c_str(), c.runs, c.harmful, c.named,
                  c.other_cause, 100 * c.after.within_two_errors());
    }
  }

 private:
  /// A mistake does harm if K_conservative is over three errors off when the wave is taken at its word.
  void add(const std::string& kind, const Run& run, std::optional<Code> cause) {
    const Measurement result = measure(run);
    support::Tally trusted, after;
    if (cause)
      trusted.add(support::compare_with_truth(study_, measure(run, trusting_), support::Errors::whole));
    const auto values = support::compare_with_truth(study_, result, support::Errors::whole);
    const bool is_named = cause && result.diagnostics.find(*cause) != nullptr;
    // So does one that is missed, if the sharper fit is that far off.
    if (cause && !is_named) trusted.add(values);
    const bool is_harmful = trusted.worst_pull() > 3, has_other_cause = !is_named && accuses(result);
    Counts& counts = counts_[kind];
    ++counts.runs;
    counts.harmful += is_harmful ? 1 : 0;
    counts.named += is_harmful && is_named ? 1 : 0;
    counts.other_cause += has_other_cause ? 1 : 0;
    counts.after.add(values);
    after.add(values);
    if (lists_ && (has_other_cause || (is_harmful && !is_named))) {
      std::printf("%s %s, e = %.1e, %.1f errors, then %.1f: %s\n", std::to_string(number_).c_str(),
                  kind.c_str(), study_.options.eccentricity, trusted.worst_pull(), after.worst_pull(),
                  result.warnings.empty() ? result.reason.c_str() : result.warnings.front().c_str());
    }
  }

  bool lists_;
  MeasureOptions trusting_;
  std::uint64_t number_ = 0;
  support::StudyCase study_;
  std::map<std::string, Counts> counts_;
};

}  // namespace

int main(int argc, char** argv) try {
  const std::uint64_t count = argc > 1 ? std::stoull(argv[1]) : 200;
  const std::uint64_t first = argc > 2 ? std::stoull(argv[2]) : 20000;
  MislabelStudy study(argc > 3);
  for (std::uint64_t number = first; number < first + count; ++number) study.add_case(number);
  study.print();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "study_mislabelled [COUNT [FIRST_SEED [list]]]: %s\n", error.what());
  return 2;
}
