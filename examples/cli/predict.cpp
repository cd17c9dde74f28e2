// `periastron predict`: K from the models.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "command.hpp"
#include "console.hpp"
#include "model_curve.hpp"
#include "options.hpp"
#include "plot.hpp"
#include "star_flags.hpp"
#include "table_writer.hpp"

namespace periastron::cli {
namespace {

class PredictCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    add_binary(app, flags_)->required();
    add_stars(app, star1_, star2_);
    add_frequencies(app, at_, "or the time between periastra, in s, min, h, d or yr: 0.10225d");
    add_mass(app, mass_, "The total mass, such as 60Msun. Adds columns in physical units");
    add_number(app, "--eccentricity", eccentricity_, "From 0 (the default) to 0.9");
    add_parsed(
        app, "--eccentricity-kind", "NAME",
        [this](const std::string& name) { kind_ = eccentricity_kind_from_string(name); },
        "orbit (the default), waveform or psi4, as measure reports them; gw, for e_gw;\n"
        "time, for e_t and for pulsars; or turning-points")
        ->needs("--eccentricity");
    add_models(app, "--model", models_, "The models (by default, best)");
    add_plot(app, picture_, "Draw K over the span of --at, and its ratio to best");
    app.add_flag("--last-stable-orbit", last_stable_,
                 "In place of --at: give each model's last stable circular orbit")
        ->excludes("--at", "--eccentricity", "--plot");
    add_format(app, format_);
  }

  ExitStatus run() override {
    if (mass_.bare) throw UsageError("--mass: predict needs its unit, as in 60Msun");
    if (last_stable_) return print_last_stable_orbits();
    if (at_.values.empty()) throw UsageError("--at is required, or else --last-stable-orbit");
    std::vector<ModelCurve> curves;
    curves.reserve(models_.size());
    for (const Model model : models_) curves.push_back(curve(model));
    if (at_.kind == FrequencyList::Kind::period && eccentricity_ > 0 && !kind_) {
      note(
          "The eccentricity is taken as measure reports it. For one from timing, add --eccentricity-kind "
          "time.");
    }

    std::vector<Column> columns = first_columns();
    if (binary().is_tilted()) columns.push_back({"m_omega_precession", ".5e"});
    TableWriter table(format_, columns);
    double lowest = HUGE_VAL;
    double highest = 0;
    bool has_K = false;
    for (const ModelCurve& model : curves) {
      for (const std::string& text : model.warnings) warning(text);
      for (const ModelPoint& point : model.points) {
        std::vector<Cell> cells = row(model.model, point);
        if (binary().is_tilted()) cells.emplace_back(point.m_omega_precession);
        table.add_row(cells);
        has_K = has_K || std::isfinite(point.K);
        lowest = std::min(lowest, point.m_omega);
        highest = std::max(highest, point.m_omega);
      }
    }
    table.finish();
    if (picture_ && has_K) write_figure(figure(lowest, highest), *picture_);
    return has_K ? ExitStatus::done : ExitStatus::no_result;
  }

 private:
  TiltedBinary binary() const { return flags_.tilted(star1_, star2_); }

  std::vector<Column> first_columns() const {
    std::vector<Column> columns = {{"model"},        {"m_omega"},          {"K", "#.8g"}, {"W", "#.7g"},
                                   {"K_err", ".1e"}, {"K_minus_1", ".6e"}, {"status"}};
    if (mass_.physical)
      columns.insert(columns.end(), {{"f_22_hz"}, {"period_s", ".8g"}, {"advance_deg_per_yr", ".8g"}});
    return columns;
  }

  /// The columns of any prediction, of which those of K are empty, and two more.
  ExitStatus print_last_stable_orbits() const {
    std::vector<Column> columns = first_columns();
    columns.insert(columns.end(), {{"m_omega_err", ".1e"}, {"shift", ".5g"}});
    const TiltedBinary bodies = binary();
    TableWriter table(format_, columns);
    bool has_orbit = false;
    for (const Model model : models_) {
      const LastStableOrbit orbit = last_stable_orbit(model, bodies);
      if (!orbit.reason.empty())
        warning(to_string(model) + (orbit.m_omega ? " is extrapolating: " : " has no last stable orbit: ") +
                orbit.reason);
      std::vector<Cell> cells = row(model, {orbit.m_omega.value_or(no_value), no_value, no_value,
                                            orbit.m_omega ? 0 : no_value, no_value, to_string(orbit.status)});
      if (mass_.physical && orbit.m_omega)
        cells[cells.size() - 3] =
            to_wave_frequency(*mass_.physical, Frequency<>::from_m_omega(*orbit.m_omega)).hertz();
      cells.insert(cells.end(), {orbit.m_omega_err.value_or(no_value), orbit.shift.value_or(no_value)});
      table.add_row(cells);
      has_orbit = has_orbit || orbit.m_omega;
    }
    table.finish();
    return has_orbit ? ExitStatus::done : ExitStatus::no_result;
  }

  Eccentricity eccentricity() const { return {eccentricity_, kind_.value_or(EccentricityKind::orbit)}; }

  ModelCurve curve(Model model) const {
    if (at_.kind != FrequencyList::Kind::period)
      return {model, binary(), at_.frequencies(mass_.physical), eccentricity()};
    if (!mass_.physical) throw UsageError("--at as a period needs a mass such as --mass 2.587Msun");
    std::vector<PredictedPoint> points;
    points.reserve(at_.values.size());
    for (const double seconds : at_.values) {
      points.push_back(
          predict(model, binary(), *mass_.physical, Period::from_seconds(seconds), eccentricity()));
    }
    return {model, points};
  }

  std::vector<Cell> row(Model model, const ModelPoint& p) const {
    std::vector<Cell> cells = {to_string(model), p.m_omega, p.K, p.W, p.K_err, p.K_minus_1, p.status};
    if (!mass_.physical) return cells;
    if (std::isfinite(p.K)) {
      const Mass& mass = *mass_.physical;
      const auto frequency = Frequency<>::from_m_omega(p.m_omega);
      cells.insert(cells.end(),
                   {to_wave_frequency(mass, frequency).hertz(), to_period(mass, frequency, p.K).seconds(),
                    degrees_per_year(mass, frequency, p.K_minus_1)});
    } else {
      cells.resize(cells.size() + 3);
    }
    return cells;
  }

  Figure figure(double lowest, double highest) const {
    const double margin = highest < 1.01 * lowest ? 0.1 * lowest : 0;
    const auto frequencies = frequencies_to_draw(lowest - margin, highest + margin);
    Panel advance = against_frequency(advance_label(), title());
    Panel ratio = against_best("K");
    ratio.height = 0.7;
    const ModelCurve reference(Model::best, binary(), frequencies, eccentricity());
    for (const Model model : models_) {
      const ModelCurve drawn =
          model == Model::best ? reference : ModelCurve(model, binary(), frequencies, eccentricity());
      drawn.draw(advance);
      if (model != Model::best) drawn.draw_against(reference, ratio);
    }
    reference.draw_against(reference, ratio);
    advance.x.min = ratio.x.min = lowest - margin;
    advance.x.max = ratio.x.max = highest + margin;
    limit_divergence(advance, ratio);
    return {{advance, ratio},
            "The periastron advance, and its ratio to the model best. A band is one standard deviation."};
  }

  std::string title() const {
    std::string text = binary_in_symbols(binary().aligned());
    if (binary().is_tilted()) {
      text += fmt::format(", χ⊥ = {:.2g}", binary().in_plane_chi_0());
    }
    if (binary().has_star())
      text += fmt::format(", Λ₁ = {:g}, Λ₂ = {:g}", binary().star1().lambda, binary().star2().lambda);
    if (eccentricity_ > 0)
      text += fmt::format(", e = {:g}{}", eccentricity_, kind_ ? " (" + to_string(*kind_) + ")" : "");
    return text;
  }

  /// K diverges at the last stable orbit, which would flatten the rest of the figure.
  static void limit_divergence(Panel& advance, Panel& ratio) {
    const auto [least, most] = extent_of_y(advance);
    if (most > 3 * least) advance.y = {advance.y.label, false, 1, std::ceil(2 * least)};
    constexpr double largest_per_cent = 25;
    const auto [below, above] = extent_of_y(ratio);
    if (below < -largest_per_cent) ratio.y.min = -largest_per_cent;
    if (above > largest_per_cent) ratio.y.max = largest_per_cent;
  }

  BinaryFlags flags_;
  Star star1_, star2_;
  bool last_stable_ = false;
  FrequencyList at_;
  MassFlag mass_;
  double eccentricity_ = 0;
  std::optional<EccentricityKind> kind_;
  std::vector<Model> models_ = {Model::best};
  std::optional<std::string> picture_;
  Format format_ = Format::table;
};

const Registered<PredictCommand> predict_command("predict", "Predict K from the models",
                                                 R"(  periastron predict --q 1 --at 0.021
  periastron predict --q 3 --chi1 0.5 --at 0.01:0.03:5 --model pn-4.5,eob --format csv
  periastron predict --q 8 --chi1 -0.5 --at 0.01:0.035:6 --model all --plot models.svg
  periastron predict --q 2 --spin1 0.6,0,0.3 --eccentricity 0.1 --mass 60Msun --at 20Hz
  periastron predict --q 1 --lambda1 400 --lambda2 400 --mass 2.7Msun --at 400Hz
  periastron predict --q 100 --chi1 0.5 --last-stable-orbit --model kerr,eob,best
  periastron predict --q 1.07152 --mass 2.587053Msun --at 0.1022515593d --eccentricity 0.087777 \
      --eccentricity-kind time)");

}  // namespace
}  // namespace periastron::cli
