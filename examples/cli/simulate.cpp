// `periastron simulate`: writes an inspiral whose K is known.
#include "periastron/simulate/simulate.hpp"

#include <fmt/format.h>

#include "command.hpp"
#include "console.hpp"
#include "options.hpp"
#include "periastron/io/write_run.hpp"

namespace periastron::cli {
namespace {

class SimulateCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    add_binary(app, binary_)->required();
    eccentricity_ = add_number(app, "--eccentricity", options_.eccentricity, "At the start, from 0 to 0.5");
    start_ = add_frequency(app, "--start", options_.start, "The mean m Omega at the start");
    app.add_option("--output", output_, "The table to write, which `measure` reads; - for standard output")
        ->type_name("FILE")
        ->required();
    add_frequency(app, "--end", options_.end, "Stop at this m Omega, and not in the plunge");
    add_number(app, "--duration", options_.duration, "Stop at this t/m");
    add_number(app, "--orbits", options_.orbits, "Stop after this many orbits");
    add_number(app, "--step", options_.step, with_default("The t/m between samples", options_.step));
    define_initial_data(app);
    define_reading(app);
    define_dynamics(app);
    define_noise(app);
  }

  ExitStatus run() override {
    options_.binary = binary_.binary();
    if (binary_.spin1 || binary_.spin2)
      options_.binary = options_.tilted_binary.emplace(binary_.tilted()).aligned();
    options_.initial_data = initial_data();
    const Run run = simulate(options_);
    const bool to_console = output_ == "-";
    to_console ? print(run_table(run)) : write_run(output_, run);
    const auto& t = run.modes ? run.modes->t : std::get<Trajectory>(run.motion).body1.t;
    note(fmt::format("{}: {} samples up to t = {:g} m, for {}.", to_console ? "standard output" : output_,
                     t.size(), t.back(),
                     binary_in_words(options_.binary) + (run.spins ? " along the axis at the start" : "")));
    for (const std::string& text : run.notes) note(text);
    return ExitStatus::done;
  }

 private:
  static std::string with_default(const char* help, double value) {
    return fmt::format("{} (by default, {:g})", help, value);
  }

  template <class Target>
  static CLI::Option* add_frequency(CLI::App& app, const char* flag, Target& target, const char* help) {
    const auto parse = [&target](const std::string& text) {
      target = Frequency<>::from_m_omega(parse_finite(text));
    };
    return add_parsed(app, flag, "X", parse, help);
  }

  void define_initial_data(CLI::App& app) {
    app.option_defaults()->group("Initial data, in place of --start and --eccentricity, in units of m");
    CLI::Option* separation =
        add_number(app, "--separation", separation_,
                   "At t = 0, in the Hamiltonian's coordinates, as the other data are.\nThe same numbers "
                   "give another orbit in SpEC or in a puncture code")
            ->excludes(start_, eccentricity_);
    CLI::Option* omega0 = add_number(app, "--omega0", omega0_, "The orbital frequency")->needs(separation);
    add_number(app, "--adot0", adot0_, "The expansion rate (dD/dt)/D, negative inward (by default, 0)")
        ->needs(omega0);
    CLI::Option* p_t = add_number(app, "--p-t", p_t_, "The tangential momentum of each body");
    p_t->needs(separation)->excludes(omega0);
    add_number(app, "--p-r", p_r_, "The radial momentum, negative inward (by default, 0)")->needs(p_t);
  }

  std::optional<InitialData> initial_data() const {
    if (separation_ && omega0_) return ExcisionData{*separation_, *omega0_, adot0_};
    if (separation_ && p_t_) return PunctureData{*separation_, *p_t_, p_r_};
    if (separation_) throw UsageError("--separation needs --omega0 or --p-t");
    for (const CLI::Option* option : {eccentricity_, start_}) {
      if (option->count() == 0)
        throw UsageError(option->get_name() + " is required, unless --separation gives initial data");
    }
    return std::nullopt;
  }

  void define_reading(CLI::App& app) {
    app.option_defaults()->group("What is written");
    add_choice(app, "--waveform", options_.waveform, {{"strain", WaveKind::strain}, {"psi4", WaveKind::psi4}},
               "The (2,2) mode of the strain or psi4, in place of the positions");
    add_number(app, "--radius", options_.extraction_radius,
               "Where that wave is read, in units of m (by default, at infinity)")
        ->needs("--waveform");
    add_number(app, "--coordinate-lag", options_.coordinate_lag,
               "Give the positions at the time t + X ln r. About 1 lags as SpEC does")
        ->excludes("--waveform");
  }

  void define_dynamics(CLI::App& app) {
    app.option_defaults()->group("Dynamics");
    add_choice(app, "--hamiltonian", options_.hamiltonian,
               {{"calibrated", EobVariant::calibrated},
                {"uncalibrated", EobVariant::uncalibrated},
                {"3pn", EobVariant::three_pn}},
               "calibrated (the default; its K is the model eob), uncalibrated or 3pn");
    add_choice(app, "--flux", options_.flux,
               {{"post-newtonian", Flux::post_newtonian}, {"quadrupole", Flux::quadrupole}},
               "post-newtonian (the default) or quadrupole");
    add_choice(app, "--force", options_.force,
               {{"harmonic", ReactionForce::harmonic},
                {"burke-thorne", ReactionForce::burke_thorne},
                {"quasi-circular", ReactionForce::quasi_circular}},
               "The reaction force: harmonic (the default), burke-thorne or quasi-circular");
    add_number(app, "--radiation-reaction", options_.radiation_reaction,
               "A factor on that force. 0 gives a conservative orbit, which needs --duration or --orbits");
  }

  void define_noise(CLI::App& app) {
    Noise& noise = options_.noise;
    app.option_defaults()->group("Noise, as lengths in units of m");
    add_number(app, "--white-noise", noise.white, "The rms of each coordinate, independent between samples");
    add_number(app, "--correlated-noise", noise.correlated, "The same, smooth over the correlation time");
    add_number(app, "--correlation-time", noise.correlation_time,
               with_default("In units of m", noise.correlation_time));
    add_number(app, "--once-an-orbit", noise.once_an_orbit,
               "The amplitude of a gauge-like distortion at Omega");
    add_number(app, "--twice-an-orbit", noise.twice_an_orbit, "The same at 2 Omega");
    const auto parse_seed = [&noise](const std::string& text) { noise.seed = parse_whole(text); };
    add_parsed(app, "--seed", "N", parse_seed, "The same seed gives the same noise");
  }

  BinaryFlags binary_;
  SimulationOptions options_;
  std::string output_;
  CLI::Option* eccentricity_ = nullptr;
  CLI::Option* start_ = nullptr;
  std::optional<double> separation_, omega0_, p_t_;
  double adot0_ = 0;
  double p_r_ = 0;
};

const Registered<SimulateCommand> simulate_command(
    "simulate", "Write an effective-one-body inspiral, whose K is known",
    R"(  periastron simulate --q 1 --eccentricity 0.01 --start 0.014 --output run.csv
  periastron measure run.csv --compare eob
  periastron simulate --q 3 --chi1 0.5 --eccentricity 0.002 --start 0.016 --white-noise 1e-5 --output run.csv
  periastron simulate --q 2 --spin1 0.6,0,0.3 --eccentricity 0.001 --start 0.014 --output tilted.csv
  periastron simulate --q 1 --eccentricity 0.02 --start 0.014 --waveform psi4 --radius 100 --output psi4.csv
  periastron simulate --q 1 --separation 16 --omega0 0.0157 --orbits 3 --output trial.csv)");

}  // namespace
}  // namespace periastron::cli
