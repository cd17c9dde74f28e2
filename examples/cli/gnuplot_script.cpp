#include "gnuplot_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <stdexcept>
#include <tuple>

#include "console.hpp"
#include "figure_layout.hpp"

namespace periastron::cli {
namespace {

// Okabe and Ito's palette, with the faintest on white last, and then six darker colours.
constexpr std::array<const char*, 13> plot_colours = {"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
                                                      "#56B4E9", "#B8A800", "#332288", "#882255", "#117733",
                                                      "#8C510A", "#44AA99", "#AA4499"};
constexpr std::array<const char*, 8> plot_dashes = {"solid",  "(8,5)",          "(2,4)", "(10,4,2,4)",
                                                    "(16,6)", "(10,4,2,4,2,4)", "(4,8)", "(16,4,6,4)"};
constexpr std::array<int, 10> plot_markers = {7, 5, 9, 13, 11, 6, 4, 8, 12, 10};

/// gnuplot runs `commands` inside double quotes, and misreads a string that starts with a doubled single
/// quote, so the characters that it acts on are written as escapes.
std::string gnuplot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '"' || c == '\\') {
      quoted += {'\\', c};
    } else if (c == '`' || c == '@') {
      quoted += fmt::format("\\{:o}", byte);
    } else if (byte < 0x20) {
      quoted += fmt::format("\\{:04o}", byte);  // After a leading zero, gnuplot reads four digits.
    } else {
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string gnuplot_text(const Text& text) {
  std::string words = printable(text.words);
  // The SVG terminal would pass these on as XML. A word joiner, which is invisible, keeps them text.
  for (const char* xml : {"&#", "]>"}) {
    for (auto at = words.find(xml); at != std::string::npos; at = words.find(xml, at + 1)) {
      words.insert(at + 1, "\u2060");
    }
  }
  return gnuplot_string(words) + (text.is_markup ? " enhanced" : " noenhanced");
}

std::string gnuplot_colour(std::size_t colour) {
  const char* name = plot_colours[colour % plot_colours.size()];
  if (colour == black) name = "#000000";
  if (colour == grey) name = "#808080";
  return fmt::format("rgb \"{}\"", name);
}

std::string gnuplot_style(const Series& series) {
  const std::string colour = "linecolor " + gnuplot_colour(series.colour);
  if (series.kind == Series::Kind::band) {
    return "using 1:2:3 with filledcurves fillstyle transparent solid 0.25 noborder " + colour;
  }
  if (series.kind == Series::Kind::line) {
    return fmt::format("using 1:2 with lines linewidth {:g} dashtype {} {}", 1.5 * series.weight,
                       plot_dashes[series.pattern % plot_dashes.size()], colour);
  }
  return fmt::format("{} pointtype {} pointsize {:g}*marker {}",
                     series.lower.empty() ? "using 1:2 with points" : "using 1:2:3:4 with yerrorbars",
                     plot_markers[series.pattern % plot_markers.size()], series.weight, colour);
}

std::string gnuplot_axis(char name, const Axis& axis, double step, bool has_numbers) {
  const auto bound = [](const std::optional<double>& end) { return end ? fmt::format("{}", *end) : "*"; };
  const char* const numbers = axis.log ? "10^{%T}" : "%.8h";
  return fmt::format("set {0}range [{1}:{2}]\n{3}set logscale {0}\nset {0}tics {4}\nset format {0} \"{5}\"\n",
                     name, bound(axis.min), bound(axis.max), axis.log ? "" : "un",
                     step > 0 ? fmt::format("{:g}", step) : (axis.log ? "10" : "autofreq"),
                     has_numbers ? numbers : "");
}

std::string data_block(const Series& series, std::size_t index, const Panel& panel) {
  std::string block =
      fmt::format("\n\n# index {}: {}\n# {} against {}\n# x{}{}\n", index, printable(series.label.words),
                  printable(panel.y.label.words), printable(panel.x.label.words),
                  series.y.empty() ? "" : " y", series.lower.empty() ? "" : " lower upper");
  for (std::size_t i = 0; i < series.x.size(); ++i) {
    block += fmt::format("{}", series.x[i]);
    for (const auto* column : {&series.y, &series.lower, &series.upper}) {
      if (column->empty()) continue;
      block += std::isfinite(column->at(i)) ? fmt::format(" {}", (*column)[i]) : " NaN";
    }
    block += '\n';
  }
  return block;
}

void remove_what_is_empty(Figure& figure) {
  const auto has_no_point = [](const Series& series) {
    const auto& values = series.kind == Series::Kind::band ? series.upper : series.y;
    return std::none_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
  };
  for (Panel& panel : figure.panels) {
    panel.series.erase(std::remove_if(panel.series.begin(), panel.series.end(), has_no_point),
                       panel.series.end());
  }
  const auto has_no_series = [](const Panel& panel) { return panel.series.empty(); };
  figure.panels.erase(std::remove_if(figure.panels.begin(), figure.panels.end(), has_no_series),
                      figure.panels.end());
}

/// A legend entry that an earlier panel has, in the same style, is not repeated.
Figure without_repeated_labels(Figure figure) {
  std::set<std::tuple<std::string, Series::Kind, std::size_t, std::size_t>> shown;
  for (Panel& panel : figure.panels) {
    for (Series& series : panel.series) {
      if (!shown.emplace(series.label.words, series.kind, series.colour, series.pattern).second)
        series.label = "";
    }
  }
  return figure;
}

std::string gnuplot_place(const PageLayout& page, double x, double y) {
  return fmt::format("at screen {:.4f},{:.4f}", x / page.width, 1 - y / page.height);
}

/// Lines of text, with (x, y) at the middle of the first. gnuplot's own places for axis labels differ between
/// terminals, and can lie off the page.
std::string gnuplot_lines(const PageLayout& page, const std::vector<Text>& lines, double x, double y,
                          const char* alignment, bool upright = false) {
  std::string script;
  for (const Text& line : lines) {
    script += fmt::format("set label {} {} {}{}\n", gnuplot_text(line), gnuplot_place(page, x, y), alignment,
                          upright ? " rotate by 90" : "");
    (upright ? x : y) += text_line_height;
  }
  return script;
}

/// A PDF has the size asked for. An SVG has 162 pixels to the inch, and a PNG 324.
std::string gnuplot_terminal(const std::filesystem::path& picture, const PageLayout& page) {
  const std::string extension = picture.extension().string();
  const char* const common = "enhanced background \"white\"";
  if (extension == ".svg") {
    return fmt::format(
        "set terminal svg size {:.0f},{:.0f} font \"sans-serif,18\" linewidth 1.5 dashlength 1.2 {}\nmarker "
        "= 0.55\n",
        1.5 * page.width, 1.5 * page.height, common);
  }
  if (extension == ".png") {
    return fmt::format(
        "set terminal pngcairo size {:.0f},{:.0f} font \"sans,9\" fontscale 3 linewidth 3 dashlength 1.6 {}\n"
        "marker = 2.4\n",
        3 * page.width, 3 * page.height, common);
  }
  return fmt::format(
      "set terminal pdfcairo size {:.3f}in,{:.3f}in font \"sans,12\" linewidth 1.2 {}\nmarker = 0.5\n",
      page.width / units_in_an_inch, page.height / units_in_an_inch, common);
}

std::string gnuplot_panel_settings(const Panel& panel, const PageLayout& page, const PanelLayout& at) {
  std::string script = fmt::format("set tmargin at screen {:.4f}\nset bmargin at screen {:.4f}\n",
                                   1 - at.top / page.height, 1 - at.bottom / page.height);
  script += fmt::format("set key {} maxrows {}\n", gnuplot_place(page, 4, at.legend_top),
                        std::max<std::size_t>(at.legend_rows, 1));
  constexpr double half_line = text_line_height / 2;
  script += gnuplot_lines(page, at.title, page.width / 2, at.title_top + half_line, "center");
  if (at.has_x_label)
    script += gnuplot_lines(page, {panel.x.label}, (page.left + page.right) / 2, at.bottom + 32, "center");
  script += gnuplot_lines(page, at.y_label, half_line + 1, (at.top + at.bottom) / 2, "center", true);
  script +=
      gnuplot_axis('x', panel.x, at.x_step, at.has_x_numbers) + gnuplot_axis('y', panel.y, at.y_step, true);
  script += panel.zero_line ? "set xzeroaxis linetype 1 linecolor rgb \"#808080\"\n" : "unset xzeroaxis\n";
  for (const Annotation& annotation : panel.annotations) {
    script += fmt::format("set label {} at first {},{} textcolor {} front\n", gnuplot_text(annotation.text),
                          annotation.x, annotation.y, gnuplot_colour(annotation.colour));
  }
  return script;
}

}  // namespace

std::string gnuplot_file_name(const std::filesystem::path& file) {
  return gnuplot_string((std::filesystem::path(".") / file).string());
}

GnuplotFiles to_gnuplot(Figure figure, const std::filesystem::path& picture) {
  remove_what_is_empty(figure);
  if (figure.panels.empty()) throw std::runtime_error(picture.string() + ": there is nothing to draw");
  const Figure shown = without_repeated_labels(figure);
  const PageLayout page(shown, figure_style());
  const std::string name = picture.filename().string();

  GnuplotFiles files;
  files.data = fmt::format("{}\n# {}", figure_signature, printable(figure.caption.words));
  files.script =
      fmt::format("{}\n# To draw it again, run gnuplot on this file in this folder.\n", figure_signature);
  files.script += "set encoding utf8\nset minussign\n" + gnuplot_terminal(picture, page);
  files.script += fmt::format("if (!exists(\"data\")) {{\n  data = {}\n  set output {}\n}}\n",
                              gnuplot_file_name(name + ".dat"), gnuplot_file_name(name));
  files.script += fmt::format("set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n",
                              page.left / page.width, page.right / page.width);
  files.script +=
      "set key top left Left reverse samplen 2.5 spacing 1\n"
      "set grid linetype 1 linewidth 0.5 linecolor rgb \"#E4E4E4\"\nset errorbars 0.6\nset multiplot\n";
  files.script += gnuplot_lines(page, page.caption, 6, page.caption_top + text_line_height / 2, "left");

  std::size_t block = 0;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const Panel& panel = figure.panels[i];
    files.script += '\n' + gnuplot_panel_settings(panel, page, page.panels[i]);
    const char* opening = "plot ";
    for (std::size_t j = 0; j < panel.series.size(); ++j) {
      const Series& series = shown.panels[i].series[j];
      files.data += data_block(panel.series[j], block, panel);
      files.script +=
          fmt::format("{}data index {} {} {}", opening, block++, gnuplot_style(series),
                      series.label.words.empty() ? "notitle" : "title " + gnuplot_text(series.label));
      opening = ", \\\n     ";
    }
    files.script += "\nunset label\n";
  }
  files.script += "\nunset multiplot\nunset output\n";
  return files;
}

}  // namespace periastron::cli
