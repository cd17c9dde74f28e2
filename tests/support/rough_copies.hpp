// Writes a run again in each of the rough forms that simulations come in, and checks that K stays the same.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "periastron/io/read_run.hpp"
#include "periastron/measure/measure.hpp"
#include "support/catch.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

namespace support {

/// The text of each file in a folder.
using Files = std::map<std::string, std::string>;

struct RoughCopy {
  std::string name;
  std::string note;  ///< Part of the note that it must get. Empty where the copy needs no repair.
  std::function<Files(Rows)> files;
};

inline std::string orbit_text(const Rows& rows) { return "t,x1,y1,z1,x2,y2,z2\n" + table_text(rows); }
inline Files one_table(const Rows& rows) { return {{"orbit.csv", orbit_text(rows)}}; }

inline Rows share(const Rows& rows, double from, double to) {
  const auto size = static_cast<double>(rows.size());
  return slice(rows, static_cast<std::size_t>(from * size), static_cast<std::size_t>(to * size));
}

inline Rows rows_where(const Rows& rows, const std::function<bool(std::size_t)>& keep) {
  Rows kept;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (keep(i)) kept.push_back(rows[i]);
  }
  return kept;
}

inline RoughCopy with_rows(const char* name, const char* note, const std::function<void(Row&)>& change) {
  return {name, note, [change](Rows rows) {
            std::for_each(rows.begin(), rows.end(), change);
            return one_table(rows);
          }};
}

inline RoughCopy with_text(const char* name, const char* note,
                           const std::function<std::string(const std::string&)>& change) {
  return {name, note, [change](const Rows& rows) { return Files{{"orbit.csv", change(orbit_text(rows))}}; }};
}

/// Lengths and times in a unit in which the total mass is `mass`, with times rounded to `unit` if it is not
/// 0.
inline Files with_mass(Rows rows, double mass, double unit = 0) {
  for (Row& row : rows) {
    for (double& value : row) value *= mass;
    if (unit > 0) row[0] = std::round(row[0] / unit) / (1 / unit);
  }
  Files files = one_table(rows);
  files["metadata.txt"] =
      "reference-mass1 = " + table_text({{mass / 2}}) + "reference-mass2 = " + table_text({{mass / 2}});
  return files;
}

inline std::vector<RoughCopy> copies_from_jobs() {
  const auto segments = [](double overlap) {
    return [overlap](const Rows& rows) {
      return Files{{"output-0000/orbit.csv", orbit_text(share(rows, 0, 0.3 + overlap))},
                   {"output-0001/orbit.csv", orbit_text(share(rows, 0.3, 0.7 + overlap))},
                   {"output-0002/orbit.csv", orbit_text(share(rows, 0.7, 1))}};
    };
  };
  return {
      {"segments", "3 restart segments", segments(0)},
      {"overlapping segments", "overlapping rows", segments(0.05)},
      {"appended segments", "repeated header",
       [](const Rows& rows) {
         return Files{{"orbit.csv", orbit_text(share(rows, 0, 0.6)) + orbit_text(share(rows, 0.5, 1))}};
       }},
      {"rows out of order", "out of order",
       [](Rows rows) {
         std::shuffle(rows.begin(), rows.end(), std::mt19937(1));
         return one_table(rows);
       }},
      {"repeated rows", "repeated",
       [](Rows rows) {
         for (std::size_t i = 0; i < rows.size(); i += 100)
           rows.insert(rows.begin() + static_cast<long>(i), Row(rows[i]));
         return one_table(rows);
       }},
      {"NaN rows", "NaN",
       [](Rows rows) {
         for (std::size_t i = 50; i < rows.size(); i += 97) rows[i][1 + i % 6] = NAN;
         return one_table(rows);
       }},
      with_text("a cut last row", "cut",
                [](const std::string& text) { return text.substr(0, text.size() - 60); }),
  };
}

inline std::vector<RoughCopy> copies_with_other_times() {
  return {
      {"a gap of 150 m", "no data from",
       [](const Rows& rows) {
         const double start = 0.6 * rows.back()[0];
         return one_table(
             rows_where(rows, [&](std::size_t i) { return rows[i][0] < start || rows[i][0] > start + 150; }));
       }},
      {"uneven steps", "uneven",
       [](const Rows& rows) {
         std::mt19937 random(2);
         return one_table(rows_where(rows, [&](std::size_t i) { return i % 4 == 0 || random() % 2 == 0; }));
       }},
      {"a change of step", "uneven",
       [](const Rows& rows) {
         return one_table(rows_where(rows, [&](std::size_t i) { return 2 * i < rows.size() || i % 3 == 0; }));
       }},
      {"bodies on different times", "different times",
       [](const Rows& rows) {
         return Files{
             {"A.txt",
              table_text(arranged(rows_where(rows, [](std::size_t i) { return i % 2 == 0; }), "0123"))},
             {"B.txt",
              table_text(arranged(rows_where(rows, [](std::size_t i) { return i % 3 == 1; }), "0456"))}};
       }},
      {"time to three decimals", "rebuilt rounded times",
       [](const Rows& rows) { return with_mass(rows, 1.1013626, 1e-3); }},
      {"rows long past merger", "merged",
       [](Rows rows) {
         std::mt19937 random(3);
         std::normal_distribution<double> noise(0, 1e-6);
         const Row last = rows.back();
         for (int i = 1; i < 3000; ++i) {
           const double size = std::exp(-i / 20.0);
           const double x = size * (last[1] * std::cos(0.15 * i) - last[2] * std::sin(0.15 * i));
           const double y = size * (last[2] * std::cos(0.15 * i) + last[1] * std::sin(0.15 * i));
           rows.push_back({last[0] + 0.5 * i, x + noise(random), y + noise(random), 0, -x, -y, 0});
         }
         return one_table(rows);
       }},
      {"no merger", "end of the data", [](const Rows& rows) { return one_table(share(rows, 0, 0.97)); }},
      {"time that ends at zero", "from t = -",
       [](Rows rows) {
         const double end = rows.back()[0];
         for (Row& row : rows) row[0] -= end;
         return one_table(rows);
       }},
  };
}

inline std::vector<RoughCopy> copies_in_other_frames() {
  return {
      {"bodies exchanged", "", [](const Rows& rows) { return one_table(arranged(rows, "0456123")); }},
      with_rows("a clockwise orbit", "clockwise",
                [](Row& r) { r = {r[0], r[1], -r[2], r[3], r[4], -r[5], r[6]}; }),
      with_rows("a tilted plane", "tilted",
                [](Row& r) {
                  for (const std::size_t y : {2U, 5U}) {
                    const double z = 0.8 * r[y] + 0.6 * r[y + 1];
                    r[y] = 0.6 * r[y] - 0.8 * r[y + 1];
                    r[y + 1] = z;
                  }
                }),
      with_rows("an offset, drifting centre", "",
                [](Row& r) {
                  for (std::size_t i = 1; i < 7; ++i) r[i] += 64 + 1e-3 * r[0] * static_cast<double>(i % 3);
                }),
      {"a total mass of 2.7", "m = 2.7", [](const Rows& rows) { return with_mass(rows, 2.7); }},
      {"odd metadata", "'<1e-4'",
       [](const Rows& rows) {
         Files files = one_table(rows);
         files["metadata.json"] =
             R"({"reference_mass1": 0.49999, "reference_mass2": 0.50001, "reference_eccentricity": "<1e-4"})";
         return files;
       }},
  };
}

inline std::vector<RoughCopy> copies_in_other_text() {
  using Text = const std::string&;
  return {
      {"positions to six digits", "rounded to",
       [](const Rows& rows) {
         return Files{{"orbit.txt", table_text(rows, " ", std::chars_format::general, 6)}};
       }},
      {"Fortran exponents", "Fortran",
       [](const Rows& rows) {
         return Files{
             {"orbit.txt", replaced(table_text(rows, " ", std::chars_format::scientific, 12), 'e', "D")}};
       }},
      with_text("a byte-order mark, a title and capitals", "a byte-order mark and a title",
                [](Text text) {
                  return "\xef\xbb\xbfOrbit 1\nT,X1,Y1,Z1,X2,Y2,Z2" + text.substr(text.find('\n'));
                }),
      with_text("UTF-16 with tabs and CRLF", "UTF-16 characters, CRLF line ends and tabs",
                [](Text text) { return utf16(replaced(replaced(text, ',', "\t"), '\n', "\r\n")); }),
      with_text("semicolons and decimal commas", "decimal commas",
                [](Text text) { return replaced(replaced(text, ',', ";"), '.', ","); }),
  };
}

/// `rows` are those of a run of total mass 1.
inline void check_rough_copies(const Rows& rows, const std::vector<double>& m_omegas) {
  periastron::MeasureOptions options;
  for (const double m_omega : m_omegas) options.at.push_back(periastron::Frequency<>::from_m_omega(m_omega));
  const auto measured = [&](const Files& files) {
    const ScratchFolder folder;
    for (const auto& [name, text] : files) save_text(folder.path(name), text);
    return periastron::measure(periastron::read_run(folder.path()), options);
  };
  const auto K = [](const periastron::Measurement& measurement, std::size_t i) {
    return measurement.points.at(i).K.value_or(periastron::Estimate{NAN, 0}).value;
  };
  const periastron::Measurement clean = measured(one_table(rows));
  for (const auto& copies :
       {copies_from_jobs(), copies_with_other_times(), copies_in_other_frames(), copies_in_other_text()}) {
    for (const RoughCopy& copy : copies) {
      const periastron::Measurement rough = measured(copy.files(rows));
      INFO(copy.name << ": " << rough.reason);
      CHECK_THAT(joined_notes(rough.notes), Mentions(copy.note));
      for (std::size_t i = 0; i < m_omegas.size(); ++i) {
        INFO("m Omega = " << m_omegas[i]);
        CHECK_THAT(K(rough, i), WithinAbs(K(clean, i), 1e-4));
      }
    }
  }
}

}  // namespace support
