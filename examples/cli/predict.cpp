// `periastron predict`: K of a circular orbit, from the models.
#include <algorithm>
#include <cmath>

#include "command.hpp"
#include "console.hpp"
#include "model_curve.hpp"
#include "options.hpp"
#include "plot.hpp"
#include "table_writer.hpp"

namespace periastron::cli {
namespace {

class PredictCommand : public Subcommand {
 public:
  void define(CLI::App& app) override {
    add_binary(app, binary_)->required();
    add_frequencies(app, at_, "")->required();
    add_models(app, "--model", models_, "The models (by default, best)");
    add_plot(app, picture_, "Draw K over the span of --at");
    add_format(app, format_);
  }

  ExitStatus run() override {
    const Binary<> binary = binary_.binary();
    TableWriter table(format_, {{"model"},
                                {"m_omega"},
                                {"K", "#.8g"},
                                {"W", "#.7g"},
                                {"K_err", ".1e"},
                                {"K_minus_1", ".6e"},
                                {"status"}});
    bool has_K = false;
    for (const Model model : models_) {
      const ModelCurve curve(model, binary, at_);
      for (const std::string& text : curve.warnings) warning(text);
      for (const ModelPoint& p : curve.points) {
        table.add_row({to_string(model), p.m_omega, p.K, p.W, p.K_err, p.K_minus_1, p.status});
        has_K = has_K || std::isfinite(p.K);
      }
    }
    table.finish();
    if (picture_ && has_K) write_figure(figure(binary), *picture_);
    return has_K ? ExitStatus::done : ExitStatus::no_result;
  }

 private:
  Figure figure(const Binary<>& binary) const {
    const auto [lowest, highest] = std::minmax_element(
        at_.begin(), at_.end(), [](const auto& a, const auto& b) { return a.m_omega() < b.m_omega(); });
    const double margin = lowest->m_omega() == highest->m_omega() ? 0.1 * lowest->m_omega() : 0;
    const auto frequencies = frequencies_to_draw(lowest->m_omega() - margin, highest->m_omega() + margin);

    Panel panel;
    panel.title = binary_in_words(binary);
    panel.x = {frequency_label(), false, frequencies.front().m_omega(), frequencies.back().m_omega()};
    panel.y.label = advance_label();
    panel.height = 1.3;
    for (std::size_t i = 0; i < models_.size(); ++i)
      ModelCurve(models_[i], binary, frequencies).draw(panel, i, i);
    limit_divergence(panel);
    return {{panel}, "The periastron advance of a circular orbit. A band is one standard deviation."};
  }

  /// K diverges at the last stable orbit, which would flatten the rest of the figure.
  static void limit_divergence(Panel& panel) {
    double least = HUGE_VAL;
    double most = 0;
    for (const Series& series : panel.series) {
      for (const double K : series.y) least = std::fmin(least, K);
      for (const double K : series.y) most = std::fmax(most, K);
      for (const double K : series.upper) most = std::fmax(most, K);
    }
    if (most <= 3 * least) return;
    panel.y.min = 1;
    panel.y.max = std::ceil(2 * least);
  }

  BinaryFlags binary_;
  std::vector<Frequency<>> at_;
  std::vector<Model> models_ = {Model::best};
  std::optional<std::string> picture_;
  Format format_ = Format::table;
};

const Registered<PredictCommand> predict_command("predict",
                                                 "Predict K for a circular orbit with aligned spins",
                                                 R"(  periastron predict --q 1 --at 0.021
  periastron predict --q 3 --chi1 0.5 --at 0.01:0.03:5 --model pn-4.5,eob --format csv
  periastron predict --q 8 --chi1 -0.5 --at 0.01:0.035:6 --model all --plot models.svg)");

}  // namespace
}  // namespace periastron::cli
