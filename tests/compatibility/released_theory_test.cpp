// Every public name of core/ and theory/ in release 1.0.0, used as a program of that time would use it.
// Aggregates are filled in order, so that a member that moves is found. Do not adapt this file to a change.
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>

#include "periastron/core/binary.hpp"
#include "periastron/core/errors.hpp"
#include "periastron/core/estimate.hpp"
#include "periastron/core/frequency.hpp"
#include "periastron/core/run.hpp"
#include "periastron/core/scalar.hpp"
#include "periastron/core/time_series.hpp"
#include "periastron/core/version.hpp"
#include "periastron/theory/background.hpp"
#include "periastron/theory/best.hpp"
#include "periastron/theory/eob.hpp"
#include "periastron/theory/eob_variant.hpp"
#include "periastron/theory/expansion.hpp"
#include "periastron/theory/kerr.hpp"
#include "periastron/theory/kerr_eccentric.hpp"
#include "periastron/theory/kerr_self_force.hpp"
#include "periastron/theory/models.hpp"
#include "periastron/theory/pn_eccentric.hpp"
#include "periastron/theory/pn_pieces.hpp"
#include "periastron/theory/post_newtonian.hpp"
#include "periastron/theory/schwarzschild.hpp"
#include "periastron/theory/self_force.hpp"
#include "periastron/theory/test_spin.hpp"
#include "support/catch.hpp"

namespace released_theory {

using namespace periastron;

Frequency<> at() { return Frequency<>::from_m_omega(0.021); }
Binary<> equal() { return Binary<>::from_mass_ratio(1); }
Binary<> test_mass() { return Binary<>::from_symmetric_mass_ratio(0); }
double geodesic_W() { return 1 - 6 * at().x(); }
double geodesic_K() { return 1 / std::sqrt(geodesic_W()); }
bool agree(double a, double b, double tolerance = 1e-10) { return std::abs(a - b) <= tolerance; }

/// K for equal masses without spin at m Omega = 0.021, as simulations give it. Every model is within 5%.
bool is_simulated_K(double K, double tolerance = 0.06) { return agree(K, 1.3203, tolerance); }

template <class Formula>
bool gives_W_and_K(const Formula& formula, double K, double tolerance) {
  const double W = formula.W(at());
  return agree(formula.K(at()), K, tolerance) && agree(W * std::pow(formula.K(at()), 2), 1) &&
         agree(formula.W_minus_1(at()), W - 1) && agree(formula.K_minus_1(at()), formula.K(at()) - 1);
}

template <class Formula>
bool is_closed_form(const Formula& formula, double K, double tolerance = 1e-10) {
  formula.require_stable(at());
  return gives_W_and_K(formula, K, tolerance);
}

template <class Enum>
bool counts_from(int first, std::initializer_list<Enum> values) {
  for (const Enum value : values) {
    if (static_cast<int>(value) != first++) return false;
  }
  return true;
}

TEST_CASE("Release 1.0: binaries, frequencies and errors") {
  const Binary<double> binary = Binary<>::from_masses(3, 1, 0.4, -0.2);
  CHECK((binary.mass1() == 0.75 && binary.mass2() == 0.25 && binary.chi1() == 0.4 && binary.chi2() == -0.2));
  CHECK((agree(binary.mass_ratio(), 3) && agree(binary.symmetric_mass_ratio(), 0.1875) &&
         agree(binary.mass_difference(), 0.5)));
  CHECK((agree(binary.chi_s(), 0.1) && agree(binary.chi_a(), 0.3) && agree(binary.chi_0(), 0.25) &&
         agree(binary.chi_minus(), 0.35)));
  CHECK(Binary<>::from_mass_ratio(3, 0.4, -0.2).chi2() == -0.2);
  CHECK(Binary<>::from_mass_ratio(3, 0.4).chi2() == 0);
  CHECK(agree(Binary<>::from_symmetric_mass_ratio(0.1875, 0.4, -0.2).mass_ratio(), 3));
  CHECK(Binary<float>::from_masses(1, 1).mass1() == 0.5F);

  const Frequency<double> frequency = Frequency<>::from_x(0.04);
  CHECK((agree(frequency.m_omega(), 0.008) && agree(frequency.sqrt_x(), 0.2) && agree(frequency.x(), 0.04)));

  static_assert(std::is_base_of_v<std::domain_error, DomainError>);
  static_assert(std::is_base_of_v<std::runtime_error, InputError>);
  CHECK(std::string(DomainError("a").what()) + InputError(std::string("b")).what() == "ab");
  CHECK_THROWS_AS(Frequency<>::from_m_omega(-1), DomainError);
  constexpr std::string_view release = periastron::version;
  CHECK(release.substr(0, 2) == "1.");
}

TEST_CASE("Release 1.0: runs and series") {
  const auto [value, error] = Estimate{1, 2};
  CHECK((value == 1 && error == 2 && Estimate{1, 2}.value == 1 && Estimate{1, 2}.error == 2));
  static_assert(std::is_same_v<Vector3, std::array<double, 3>>);
  const Trajectory bodies{Track{{1}, {Vector3{2, 3, 4}}}, Track{{5}, {Vector3{6, 7, 8}}}};
  CHECK((bodies.body1.t[0] == 1 && bodies.body2.position[0][2] == 8));
  const PhaseSeries phases{{1}, {2}};
  const FrequencySeries frequencies{{3}, {4}};
  CHECK((phases.t[0] == 1 && phases.phase[0] == 2 && frequencies.t[0] == 3 && frequencies.omega[0] == 4));

  static_assert(
      std::is_same_v<decltype(Run::motion), std::variant<Trajectory, PhaseSeries, FrequencySeries>>);
  const Run run{"name", phases, true, 1.0, 2.0, 0.3, 0.4, 0.5, 6.0, {"note"}};
  CHECK((run.name == "name" && run.motion.index() == 1 && run.from_waveform && run.total_mass == 1.0 &&
         run.mass_ratio == 2.0 && run.chi1 == 0.3 && run.chi2 == 0.4 && run.in_plane_spin == 0.5 &&
         run.relaxation_time == 6.0 && run.notes[0] == "note"));
}

TEST_CASE("Release 1.0: test bodies") {
  CHECK(is_closed_form(Schwarzschild<>(), geodesic_K()));
  CHECK((agree(schwarzschild_W(at()), geodesic_W()) && agree(schwarzschild_K<double>(at()), geodesic_K())));

  const Kerr<> kerr(0.0);
  const Frequency<> ten = kerr.frequency_at_radius(10);
  CHECK(
      (is_closed_form(kerr, geodesic_K()) && is_closed_form(Kerr(equal()), geodesic_K()) && kerr.chi() == 0));
  CHECK((agree(kerr.velocity(ten), std::sqrt(0.1)) && agree(kerr.W_minus_1_at_velocity(0.1), -0.06)));
  CHECK(agree(kerr.radial_frequency(ten), std::sqrt(0.4e-3)));
  CHECK((agree(kerr.energy(ten), 0.8 / std::sqrt(0.7)) &&
         agree(kerr.angular_momentum(ten), 10 / std::sqrt(7))));
  CHECK(agree(kerr.last_stable_orbit().x(), 1.0 / 6));
  CHECK((agree(kerr_W(equal(), at()), geodesic_W()) && agree(kerr_K(equal(), at()), geodesic_K())));

  const KerrOrbit<> orbit{0, 10, 1e-8};
  CHECK((orbit.chi == 0 && orbit.semilatus == 10 && orbit.eccentricity == 1e-8));
  CHECK(agree(kerr_frequencies(orbit).K(), 1 / std::sqrt(0.4)));
  CHECK(agree(kerr_frequencies<double>({0, 10, 0}).K(), 1 / std::sqrt(0.4)));
  const KerrFrequencies<> frequencies{3, 2, 0.5};
  CHECK((frequencies.azimuthal == 3 && frequencies.radial == 2 && frequencies.K_minus_1 == 0.5));

  CHECK(counts_from(0, {TestSpinOrder::linear, TestSpinOrder::quadratic}));
  CHECK(is_closed_form(TestSpin(equal()), geodesic_K()));
  CHECK(is_closed_form(TestSpin<>(equal(), TestSpinOrder::quadratic, 2), geodesic_K()));
  CHECK((agree(test_spin_W(equal(), at()), test_spin_W(equal(), at(), TestSpinOrder::quadratic)) &&
         agree(test_spin_K(equal(), at()), test_spin_K(equal(), at(), TestSpinOrder::quadratic)) &&
         agree(test_spin_pn_W(equal(), at()), geodesic_W())));
}

TEST_CASE("Release 1.0: post-Newtonian series") {
  CHECK(static_cast<int>(PnOrder::newtonian) == 0);
  CHECK(counts_from(2, {PnOrder::pn_1, PnOrder::pn_1_5, PnOrder::pn_2, PnOrder::pn_2_5, PnOrder::pn_3,
                        PnOrder::pn_3_5, PnOrder::pn_4, PnOrder::pn_4_5}));
  CHECK(counts_from(
      0, {SpinOrder::none, SpinOrder::linear, SpinOrder::quadratic, SpinOrder::cubic, SpinOrder::quartic}));
  CHECK(counts_from(0, {PnPiece::non_spinning, PnPiece::spin_orbit, PnPiece::spin_spin, PnPiece::self_spin,
                        PnPiece::cross_spin, PnPiece::cubic_spin, PnPiece::quartic_spin}));
  static_assert(paper_truncation.order == PnOrder::pn_3_5 && paper_truncation.spin == SpinOrder::quadratic);

  const PnTruncation first{PnOrder::pn_1, SpinOrder::none};
  const double x = at().x();
  CHECK((is_closed_form(PostNewtonian(equal(), first), geodesic_K()) &&
         is_simulated_K(PostNewtonian<>(equal()).K(at()))));
  CHECK((agree(PnKSeries(equal(), first).K_minus_1(at()), 3 * x) &&
         is_simulated_K(PnKSeries<>(equal()).K(at()))));
  CHECK((agree(pn_W(equal(), at(), first), geodesic_W()) && agree(pn_W(test_mass(), at()), geodesic_W())));
  CHECK((agree(pn_K(equal(), at(), {PnOrder::pn_1}), geodesic_K()) && is_simulated_K(pn_K(equal(), at()))));
  CHECK((agree(pn_K_series(equal(), at(), first), 1 + 3 * x) && is_simulated_K(pn_K_series(equal(), at()))));
  CHECK((pn_K_piece(equal(), at(), PnPiece::spin_orbit, PnOrder::pn_3_5) == 0 &&
         pn_W_piece(equal(), at(), PnPiece::spin_spin, PnOrder::pn_3_5) == 0));

  const PnOrbit<> wide{4e-7, 1000};
  CHECK((wide.binding_energy == 4e-7 && wide.angular_momentum == 1000));
  CHECK(agree(pn_eccentric_K_minus_1(equal(), wide), 3e-6));
  CHECK(is_simulated_K(pn_eccentric_K(equal(), pn_circular_orbit(equal(), at()))));

  const TimedOrbit<> timed{1e9, 0.5, 1, 2, 0.1};
  CHECK((timed.period == 1e9 && timed.eccentricity == 0.5 && timed.mass == 1 && timed.companion_mass == 2 &&
         timed.chi == 0.1));
  const TimedAdvance<> terms{1, 2, 4};
  CHECK((terms.first_order == 1 && terms.second_order == 2 && terms.spin_orbit == 4 && terms.total() == 7));
  CHECK(agree(timed_advance(timed).total(), 4 * std::pow(6e-9 * std::acos(-1), 2.0 / 3), 1e-8));
  CHECK(timed_advance<double>({1e9, 0.5, 1, 2}).spin_orbit == 0);
}

TEST_CASE("Release 1.0: the background and the self-force") {
  const BackgroundParameters<> parameters{1, 2, 3};
  CHECK((parameters.alpha == 1 && parameters.beta == 2 && parameters.gamma == 3));
  CHECK((is_closed_form(Background(equal()), geodesic_K()) &&
         Background<>(equal(), parameters).binary().mass1() == 0.5));
  CHECK((agree(background_W(equal(), at()), background_W(equal(), at(), parameters)) &&
         agree(background_K(equal(), at()), background_K(equal(), at(), {1, 2, 3}))));

  const RationalW1<> own{1, 2, 3, 0.01, 0.02};
  CHECK((own.c1 == 1 && own.c2 == 2 && own.c3 == 3 && own.m_omega_min == 0.01 && own.m_omega_max == 0.02));
  CHECK((!own.covers(at()) && own.extrapolated().covers(at())));
  const double rho = SchwarzschildW1<>()(at());
  CHECK((agree(RationalW1<>::self_force()(at()), rho, 3e-3) &&
         agree(RationalW1<>::non_spinning()(at()), rho, 0.02) && RationalW1<>::spin_down()(at()) > rho));
  CHECK((gsf_from_W1(0, at(), rho) == rho && gsf_from_W1(0, at(), rho, 1) == rho));

  const KerrSelfForce<> kerr(0);
  static_assert(KerrSelfForce<>::max_spin >= 0.9);
  CHECK((agree(kerr.W_GSF(at()), rho, 2e-3) && agree(kerr(at()), rho, 2e-3) && kerr.error(at()) < 0.02));
  CHECK((agree(kerr.m_omega_max(), std::pow(6, -1.5)) && agree(kerr.last_stable_orbit_shift(), 1.25, 0.01)));

  const auto W2 = [](const Binary<>&, const Frequency<>&) { return 0.0; };
  const double W = geodesic_W() + rho / 4;
  CHECK(is_closed_form(Expansion(Background(equal()), SchwarzschildW1<>(), W2), 1 / std::sqrt(W)));
  CHECK(agree(expansion_W(equal(), at(), SchwarzschildW1<>()), W));
  CHECK(agree(expansion_K(equal(), at(), SchwarzschildW1<>(), W2), 1 / std::sqrt(W)));
}

TEST_CASE("Release 1.0: effective-one-body, best and the models by name") {
  CHECK(counts_from(0, {EobVariant::calibrated, EobVariant::uncalibrated, EobVariant::three_pn}));
  CHECK(gives_W_and_K(Eob(equal()), 1.3203, 1e-4));
  const Eob<> geodesic(test_mass(), EobVariant::three_pn);
  const std::optional<Frequency<>> last = geodesic.last_stable_orbit();
  CHECK((last && agree(last->x(), 1.0 / 6, 1e-8)));
  const Eob<>::CircularOrbit orbit = geodesic.circular_orbit(Frequency<>::from_x(0.1));
  CHECK((agree(orbit.separation, 10) && agree(orbit.angular_momentum, 10 / std::sqrt(7))));

  const Prediction given{1, 2, true, "why"};
  CHECK((given.K == 1 && given.uncertainty == 2 && given.extrapolating && given.reason == "why"));
  const Best model(equal());
  const double released_uncertainty = 4.2e-4;  // Its value may move by as much.
  CHECK((is_simulated_K(model.K(at()), released_uncertainty) &&
         is_simulated_K(1 + model.K_minus_1(at()), released_uncertainty) &&
         is_simulated_K(1 / std::sqrt(model.W(at())), released_uncertainty) &&
         model.predict(at()).K == best(equal(), at()).K));

  CHECK(counts_from(0, {Model::schwarzschild, Model::kerr, Model::test_spin, Model::test_spin_2,
                        Model::pn_3_5, Model::background, Model::background_gsf, Model::background_kerr_gsf,
                        Model::pn_4_5, Model::eob_uncalibrated, Model::eob, Model::best}));
  static_assert(all_models.size() >= 12 && all_models[11] == Model::best);
  std::size_t index = 0;
  for (const char* name :
       {"schwarzschild", "kerr", "test-spin", "test-spin-2", "pn-3.5", "background", "background+gsf",
        "background+kerr-gsf", "pn-4.5", "eob-uncalibrated", "eob", "best"}) {
    INFO(name);
    const Model named = all_models.at(index++);
    CHECK((model_from_string(name) == named && to_string(named) + "." == name + std::string(".") &&
           !describe(named).empty()));
    const Predictor predictor(named, equal());
    CHECK((is_simulated_K(predictor.K(at())) && is_simulated_K(1 + predictor.K_minus_1(at())) &&
           is_simulated_K(1 / std::sqrt(predictor.W(at())))));
  }
}

}  // namespace released_theory
