#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "periastron/theory/kerr_eccentric.hpp"
#include "periastron/theory/kerr_inclined.hpp"
#include "periastron/theory/predict.hpp"
#include "scalars.hpp"
#include "support/catch.hpp"
#include "support/reference_table.hpp"

namespace inclined_test {

using namespace periastron;
using theory_test::at;

TEST_CASE("Inclined Kerr frequencies are those of KerrGeodesics", "[theory]") {
  for (const auto& row : support::reference_table("kerr_inclined.csv")) {
    const auto result = inclined_kerr_frequencies({row.get("a"), row.get("p"), row.get("e"), row.get("x")});
    CAPTURE(row.get("a"), row.get("p"));
    CHECK_THAT(result.radial, WithinRel(row.get("Upsilon_r") / row.get("Gamma"), 1e-12));
    CHECK_THAT(result.polar, WithinRel(row.get("Upsilon_theta") / row.get("Gamma"), 1e-12));
    CHECK_THAT(result.azimuthal, WithinRel(row.get("Upsilon_phi") / row.get("Gamma"), 1e-12));
    CHECK_THAT(result.K(), WithinRel(result.in_plane / result.radial, 1e-14));
  }
}

TEST_CASE("In the equator they are those of the quadrature, for extremal holes and wide orbits too",
          "[theory]") {
  for (const double chi : {0.0, 1e-9, 0.5, 0.999, 1 - 1e-12, 1.0}) {
    for (const double x : {-1.0, 1.0}) {
      for (const double e : {0.0, 1e-9, 0.4, 0.95}) {
        for (const double margin : {1.05, 3.0, 1e3, 1e12}) {
          const double p = margin * kerr_separatrix(chi, e, x);
          CAPTURE(chi, x, e, p);
          const auto result = inclined_kerr_frequencies({chi, p, e, x});
          const auto expected = kerr_frequencies({chi * x, p, e});
          CHECK_THAT(result.radial, WithinRel(expected.radial, 1e-10));
          CHECK_THAT(result.azimuthal, WithinRel(x * expected.azimuthal, 1e-10));
          CHECK_THAT(result.K_minus_1, WithinRel(expected.K_minus_1, 1e-10));
        }
      }
    }
  }
}

TEST_CASE("The node turns at the rate of Lense and Thirring, over the poles too", "[theory]") {
  for (const double x : {-0.7, 0.0, 1e-300, 0.7}) {
    const double p = 1e14;
    CHECK_THAT(inclined_kerr_frequencies({0.8, p, 0.6, x}).node_advance(),
               WithinRel(1.6 / std::pow(p, 1.5), 1e-6));
  }
  CHECK(inclined_kerr_frequencies({0, 9, 0.3, 0.2}).nodal == 0);
  const auto turned_over = inclined_kerr_frequencies({-0.8, 9, 0.3, -0.2});
  // As in kerrgeopy, whose azimuth is about the hole's spin.
  CHECK_THAT(inclined_kerr_frequencies({-0.8, 9, 0.3, 0.5}).azimuthal,
             WithinRel(-0.033745818121991206, 1e-11));
  CHECK_THAT(turned_over.nodal, WithinRel(inclined_kerr_frequencies({0.8, 9, 0.3, 0.2}).nodal, 1e-14));
  CHECK_THAT(turned_over.K(), WithinRel(inclined_kerr_frequencies({0.8, 9, 0.3, 0.2}).K(), 1e-14));
}

TEST_CASE("An inclined orbit has frequencies outside the separatrix, and nowhere inside", "[theory]") {
  CHECK_THAT(kerr_separatrix(0, 0.3, 0.4), WithinRel(6.6, 1e-12));
  CHECK_THAT(kerr_separatrix(1, 0, 0),
             WithinRel(1 + std::sqrt(3.0) + std::sqrt(3 + 2 * std::sqrt(3.0)), 1e-12));
  CHECK_THROWS_WITH(inclined_kerr_frequencies({0, 6.5, 0.3, 0.5}), Mentions("separatrix, p = 6.6"));
  CHECK_THROWS_WITH(inclined_kerr_frequencies({0.5, 10, 0.3, 1.5}), Mentions("cos(inclination) = 1.5"));
  for (const double chi : {0.3, 0.9, 0.999}) {
    for (const double x : {-1.0, -0.4, 0.0, 0.5, 0.9}) {
      for (const double e : {0.0, 0.5, 0.95}) {
        const double separatrix = kerr_separatrix(chi, e, x);
        CAPTURE(chi, x, e, separatrix);
        CHECK(inclined_kerr_frequencies({chi, separatrix * (1 + 1e-9), e, x}).K() > 5);
        for (int i = 1; i < 20; ++i) {
          CHECK_THROWS_AS(inclined_kerr_frequencies({chi, separatrix * i / 20, e, x}), DomainError);
        }
      }
    }
  }
}

TEST_CASE("With tilted spins, best covers an inclined geodesic and is nearer than the projection",
          "[theory]") {
  for (const double x : {-0.6, 0.0, 0.6}) {
    for (const double e : {0.0, 0.3}) {
      for (const double p : {10.0, 15.0, 100.0}) {
        CAPTURE(x, e, p);
        const auto geodesic = inclined_kerr_frequencies({0.8, p, e, x});
        const auto binary = TiltedBinary::from_mass_ratio(1e9, {0, 0.8 * std::sqrt(1 - x * x), 0.8 * x}, {});
        const Eccentricity named(e, EccentricityKind::turning_points);
        const Prediction tilted = best(binary, at(geodesic.in_plane), named);
        const double projected = best(binary.aligned(), at(geodesic.in_plane), named).K;
        CHECK_THAT(tilted.K, WithinAbs(geodesic.K(), 1.3 * tilted.uncertainty));
        CHECK_THAT(
            predict(Model::best, binary, {at(geodesic.in_plane)}, named).at(0).m_omega_precession.value(),
            WithinRel(geodesic.nodal, 1 / (p * p) + 4 * e * e / p));
        CHECK(std::abs(tilted.K - geodesic.K()) <
              (p < 100 ? 0.2 : 0.01) * std::abs(projected - geodesic.K()));
      }
    }
  }
}

TEST_CASE("The in-plane term of a test mass lacks nothing below 5PN", "[theory]") {
  for (const double x : {-0.6, 0.28, 0.8}) {
    const auto binary = TiltedBinary::from_mass_ratio(1e16, {0, 0.9 * std::sqrt(1 - x * x), 0.9 * x}, {});
    const auto geodesic = inclined_kerr_frequencies({0.9, 300, 0, x});
    const auto f = at(geodesic.in_plane);
    CHECK(std::abs(Predictor(Model::kerr, binary).K_minus_1(f) - geodesic.K_minus_1) <
          30 * std::pow(f.x(), 5));
  }
}

TEST_CASE("The in-plane term at 3PN has the values of a separate calculation", "[theory]") {
  // The orbit average of the spin-spin Hamiltonians of Steinhoff, Hergt and Schaefer, at m Omega = 0.02.
  for (const auto& [binary, term] :
       {std::pair{TiltedBinary::from_mass_ratio(1, {0.8, 0, 0}, {0.8, 0, 0}), 6.8e-4},
        {TiltedBinary::from_mass_ratio(2, {0.7, 0, 0.2}, {0, 0.5, -0.3}), 4.84543210e-4},
        {TiltedBinary::from_mass_ratio(4, {0.6, 0, -0.3}, {0, 0.8, 0.1}), 7.20128e-4}}) {
    const auto f = Frequency<>::from_x(1e-8);
    CHECK_THAT((in_plane_W(binary, f) - in_plane_W(binary.in_plane_chi_0(), f)) / std::pow(f.x(), 3),
               WithinRel(term / (0.02 * 0.02), 1e-4));
  }
}

TEST_CASE("Tilted spins relabel with the bodies, and reduce to aligned ones", "[theory]") {
  const auto K = [](const TiltedBinary& binary) { return Predictor(Model::pn_4_5, binary).K(at(0.02)); };
  CHECK_THAT(K(TiltedBinary::from_mass_ratio(0.25, {0.1, 0.2, 0.3}, {-0.5, 0.1, 0.4})),
             WithinRel(K(TiltedBinary::from_mass_ratio(4, {0.1, 0.5, 0.4}, {0.2, -0.1, 0.3})), 1e-15));
  CHECK(K(TiltedBinary::from_mass_ratio(4, {0, 0, 0.4}, {0, 0, -1})) ==
        K(Binary<>::from_mass_ratio(4, 0.4, -1)));
  CHECK_THROWS_WITH(TiltedBinary::from_mass_ratio(1, {}, {0.8, 0.8, 0}), Mentions("|spin2| = 1.13"));
  // Spins that cancel in the plane have no leading term, but are no better known.
  const auto opposed = TiltedBinary::from_mass_ratio(1, {0.8, 0, 0}, {-0.8, 0, 0});
  CHECK(best(opposed, at(0.02)).K == best(opposed.aligned(), at(0.02)).K);
  CHECK(best(opposed, at(0.02)).uncertainty > 1.2 * best(opposed.aligned(), at(0.02)).uncertainty);
}

/// A precessing binary, integrated in three dimensions. With a_i = m_i chi_i and a = a_1 + a_2, for each
/// reduced mass H = p^2/2 - 1/r + L.(g_1 a_1 + g_2 a_2)/r^3 + (3 (n.a)^2 - a^2)/(2 r^3), where g_i = 3/2 +
/// m_i/2.
class PrecessingOrbit {
 public:
  PrecessingOrbit(double q, const Vector3& spin1, const Vector3& spin2) : mass_{q / (1 + q), 1 / (1 + q)} {
    constexpr double r = 300;
    state_ = {r, 0, 0, 0, 1.04 / std::sqrt(r), 0};
    for (std::size_t k = 0; k < 3; ++k) {
      state_[6 + k] = mass_[0] * spin1[k];
      state_[9 + k] = mass_[1] * spin2[k];
    }
    // The angle that the separation sweeps, from the first periastron to the last.
    constexpr double dt = 150;
    constexpr int periods = 100;
    std::vector<std::array<double, 2>> passages;
    for (double t = 0; passages.size() <= periods; t += dt) {
      const State before = state_;
      step(dt);
      const double inward = dot(before, 0, before, 3);
      const double outward = dot(state_, 0, state_, 3);
      if (!(inward < 0 && outward >= 0)) continue;
      const double part = inward / (inward - outward);
      passages.push_back({t + part * dt, before[12] + part * (state_[12] - before[12])});
    }
    const double angle = passages.back()[1] - passages.front()[1];
    K = angle / (4 * std::acos(0.0) * periods);
    m_omega = angle / (passages.back()[0] - passages.front()[0]);
  }

  static constexpr double e = 1.04 * 1.04 - 1;
  double K = 0;
  double m_omega = 0;

 private:
  using State = std::array<double, 13>;  // x, p, a_1, a_2 and the angle.

  static double dot(const State& a, std::size_t i, const State& b, std::size_t j) {
    return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
  }
  static double cross(const double* a, const double* b, std::size_t k) {
    return a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3];
  }

  State rates(const State& s) const {
    const double* x = s.data();
    const double* p = x + 3;
    const double r2 = dot(s, 0, s, 0);
    const double u3 = 1 / (r2 * std::sqrt(r2));
    const double g[2] = {1.5 + mass_[0] / 2, 1.5 + mass_[1] / 2};
    double L[3], a[3], G[3];
    double xa = 0, aa = 0, LG = 0, swept = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      L[k] = cross(x, p, k);
      a[k] = x[6 + k] + x[9 + k];
      G[k] = g[0] * x[6 + k] + g[1] * x[9 + k];
      xa += x[k] * a[k];
      aa += a[k] * a[k];
      LG += L[k] * G[k];
    }
    State d{};
    for (std::size_t k = 0; k < 3; ++k) {
      d[k] = p[k] + u3 * cross(G, x, k);
      d[3 + k] = u3 * (cross(G, p, k) - 3 * xa * a[k] / r2 +
                       x[k] * (-1 + (3 * LG - 1.5 * aa + 7.5 * xa * xa / r2) / r2));
    }
    for (std::size_t i = 0; i < 2; ++i) {
      double by_spin[3];
      for (std::size_t k = 0; k < 3; ++k)
        by_spin[k] = u3 * mass_[1 - i] * (g[i] * L[k] + 3 * xa * x[k] / r2 - a[k]);
      for (std::size_t k = 0; k < 3; ++k) d[6 + 3 * i + k] = cross(by_spin, x + 6 + 3 * i, k);
    }
    for (std::size_t k = 0; k < 3; ++k) swept += cross(x, d.data(), k) * cross(x, d.data(), k);
    d[12] = std::sqrt(swept) / r2;
    return d;
  }

  void step(double dt) {  // Runge and Kutta's.
    const State start = state_;
    State trial = start;
    for (const auto& [weight, next] : {std::array{1.0, 0.5}, {2.0, 0.5}, {2.0, 1.0}, {1.0, 0.0}}) {
      const State d = rates(trial);
      for (std::size_t i = 0; i < d.size(); ++i) {
        state_[i] += weight * dt * d[i] / 6;
        trial[i] = start[i] + next * dt * d[i];
      }
    }
  }

  std::array<double, 2> mass_;
  State state_{};
};

TEST_CASE("The in-plane term is what tilting the spins does to an integrated orbit", "[theory]") {
  struct Case {
    double q;
    Vector3 spin1, spin2;
  };
  for (const auto& [q, spin1, spin2] :
       {Case{3, {0.6, 0.6, 0.3}, {}}, Case{1, {0.9, 0, -0.2}, {0.5, 0.7, -0.2}}}) {
    const auto binary = TiltedBinary::from_mass_ratio(q, spin1, spin2);
    const PrecessingOrbit tilted(q, spin1, spin2);
    const PrecessingOrbit aligned(q, {0, 0, spin1[2]}, {0, 0, spin2[2]});
    const Eccentricity e(PrecessingOrbit::e, EccentricityKind::time);
    const auto f = at(tilted.m_omega);
    CAPTURE(q);
    CHECK_THAT(tilted.K - aligned.K, WithinRel(Best(binary).K(f, e) - Best(binary.aligned()).K(f, e), 0.08));
  }
}

}  // namespace inclined_test
