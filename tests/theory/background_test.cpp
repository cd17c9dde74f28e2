#include "periastron/theory/expansion.hpp"
#include "periastron/theory/pn_pieces.hpp"
#include "periastron/theory/self_force.hpp"
#include "periastron/theory/test_spin.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"

using namespace periastron;
using namespace theory_test;

TEST_CASE("The background has the spin terms of the series, but for those in nu^2", "[theory]") {
  const auto spin_excess = [](const Big& q, const Frequency<Big>& f) {
    const auto binary = Binary<Big>::from_mass_ratio(q, Big("0.7"), Big("-0.4"));
    const auto bare = Binary<Big>::from_mass_ratio(q);
    const PnTruncation to_3pn{PnOrder::pn_3};
    return background_W(binary, f) - background_W(bare, f) -
           (pn_W(binary, f, to_3pn) - pn_W(bare, f, to_3pn));
  };
  CHECK_THAT(leading_pn_order([&](const auto& f) { return spin_excess(3, f); }), WithinAbs(2.5, 0.01));
  // With nu^2 out of sight, alpha = 17 and beta = 11 carry the agreement through 3PN.
  const auto first_order = [&](const Frequency<Big>& f) {
    return spin_excess(Big("5e16"), f) - spin_excess(Big("1e17"), f);
  };
  CHECK_THAT(leading_pn_order(first_order), WithinAbs(3.5, 0.01));
}

TEST_CASE("Matching the background to the cubic term gives gamma = 0", "[theory]") {
  const auto f = Frequency<Big>::from_x(Big("1e-9"));
  for (const char* q : {"1", "2.3", "40"}) {
    const auto binary = [&](int scale) {
      return Binary<Big>::from_mass_ratio(Big(q), Big(scale) * 4 / 10, Big(scale) / 10);
    };
    const auto cubic_part = [&](const Big& gamma) {
      const auto W = [&](int scale) { return background_W(binary(scale), f, {17, 11, gamma}); };
      return (W(2) - W(-2) - 2 * (W(1) - W(-1))) / 12;
    };
    const Big wanted = pn_W_piece(binary(1), f, PnPiece::cubic_spin, PnOrder::pn_3_5);
    const Big gamma = (wanted - cubic_part(0)) / (cubic_part(1) - cubic_part(0));
    CHECK(std::abs(static_cast<double>(gamma)) < 1e-5);  // What is left is the next order, x.
  }
  CHECK(BackgroundParameters<>().gamma == 0);
}

TEST_CASE("The background tends to Kerr and to the test spin, whatever its parameters", "[theory]") {
  const auto f = Frequency<Big>::from_m_omega(Big("0.03"));
  const BackgroundParameters<Big> parameters{3, -5, 7};
  const auto binary = [](const Big& h, int chi2) {
    return Binary<Big>::from_mass_ratio(1 / h, Big("0.7"), chi2);
  };
  CHECK_THAT(leading_power([&](const Big& h) {
               return background_W(binary(h, 1), f, parameters) - kerr_W(binary(h, 1), f);
             }),
             WithinAbs(1, 1e-3));
  const auto spin_excess = [&](const Big& h) {
    return background_W(binary(h, 1), f, parameters) - background_W(binary(h, 0), f, parameters) -
           (test_spin_W(binary(h, 1), f) - kerr_W(binary(h, 1), f));
  };
  CHECK_THAT(leading_power(spin_excess), WithinAbs(2, 1e-3));
}

TEST_CASE("The formulae themselves are symmetric under exchange of the bodies", "[theory]") {
  // At equal masses nothing is relabelled, and crossing q = 1 must leave no kink.
  const auto f = Frequency<Big>::from_m_omega(Big("0.03"));
  const auto W = [&](const Big& q, const char* chi1, const char* chi2) {
    const auto binary = Binary<Big>::from_mass_ratio(q, Big(chi1), Big(chi2));
    return background_W(binary, f) + pn_W(binary, f) + pn_K_series(binary, f);
  };
  CHECK(gap(W(1, "0.7", "-0.4"), W(1, "-0.4", "0.7")) < 1e-48);
  CHECK(gap(W(4, "0.7", "-0.4"), W(Big("0.25"), "-0.4", "0.7")) < 1e-48);
  const auto bend = [&](const Big& h) {
    return W(1 + h, "0.7", "-0.4") + W(1 - h, "0.7", "-0.4") - 2 * W(1, "0.7", "-0.4");
  };
  CHECK_THAT(leading_power(bend), WithinAbs(2, 1e-3));
}

TEST_CASE("Extremal spins survive the rounding of chi_0", "[theory]") {
  for (int i = 0; i < 200; ++i) {
    CHECK(background_K(Binary<>::from_mass_ratio(1 + 0.37 * i, 1, 1), at(0.02)) > 1);
  }
}

TEST_CASE("The expansion takes any number of callables", "[theory]") {
  const auto binary = Binary<>::from_mass_ratio(1, 0.5, 0.25);
  const auto f = at(0.02);
  const auto W1 = [](const Frequency<>& frequency) { return frequency.m_omega(); };
  const auto W2 = [](const Binary<>& b, const Frequency<>&) { return b.chi1(); };
  CHECK(expansion_W(binary, f) == background_W(binary, f));
  CHECK_THAT(expansion_W(binary, f, W1, W2) - background_W(binary, f), WithinAbs(0.005 + 0.03125, 1e-15));
}

TEST_CASE("W_GSF is the first-order term of the expansion about Kerr", "[theory]") {
  const auto f = Frequency<Big>::from_m_omega(Big("0.03"));
  const auto W1 = RationalW1<Big>::spin_down();
  const auto remainder = [&](const Big& h) {
    const auto binary = Binary<Big>::from_mass_ratio(1 / h, Big("-0.5"));
    return Expansion(Background<Big>(binary, {17, 11, 5}), W1).W(f) - kerr_W(binary, f) -
           h * gsf_from_W1(binary.chi1(), f, W1(f), 5);
  };
  CHECK_THAT(leading_power(remainder), WithinAbs(2, 1e-3));
}
