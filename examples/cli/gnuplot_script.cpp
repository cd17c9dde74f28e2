#include "gnuplot_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "console.hpp"

namespace periastron::cli {
namespace {

// The colours of Okabe and Ito's palette, with the faintest on white last.
constexpr std::array<const char*, 7> plot_colours = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                     "#E69F00", "#56B4E9", "#B8A800"};
constexpr std::array<const char*, 8> plot_dashes = {"solid",  "(8,5)",          "(2,4)", "(10,4,2,4)",
                                                    "(16,6)", "(10,4,2,4,2,4)", "(4,8)", "(16,4,6,4)"};
constexpr std::array<int, 10> plot_markers = {7, 5, 9, 13, 11, 6, 4, 8, 12, 10};

// Lengths on the page, in points.
constexpr double panel_width = 500;
constexpr double panel_height = 270;
constexpr double left_of_panel = 92;
constexpr double text_line_height = 17;
constexpr double character_width = 7;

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

std::size_t shown_length(const Text& text) {
  const auto is_hidden = [&](char c) { return text.is_markup && std::string_view("_^{}").find(c) < 4; };
  return count_characters(text.words) -
         static_cast<std::size_t>(std::count_if(text.words.begin(), text.words.end(), is_hidden));
}

std::vector<Text> wrap_caption(const Text& caption, double width) {
  std::vector<Text> lines;
  std::istringstream words(caption.words);
  for (std::string word; words >> word;) {
    if (lines.empty() ||
        static_cast<double>(shown_length(lines.back()) + word.size()) * character_width > width) {
      lines.push_back(caption);
      lines.back().words = word;
    } else {
      lines.back().words += ' ' + word;
    }
  }
  return lines;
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
    return fmt::format("using 1:2 with lines linewidth {:g} dashtype {} {}", 1.8 * series.weight,
                       plot_dashes[series.pattern % plot_dashes.size()], colour);
  }
  return fmt::format("{} pointtype {} pointsize {:g}*marker {}",
                     series.lower.empty() ? "using 1:2 with points" : "using 1:2:3:4 with yerrorbars",
                     plot_markers[series.pattern % plot_markers.size()], series.weight, colour);
}

std::string gnuplot_axis(char name, const Axis& axis) {
  const auto bound = [](const std::optional<double>& end) { return end ? fmt::format("{}", *end) : "*"; };
  return fmt::format("set {0}range [{1}:{2}]\n{3}set logscale {0}\n", name, bound(axis.min), bound(axis.max),
                     axis.log ? "" : "un");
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

/// Where everything stands, in points from the top left corner.
struct PageLayout {
  explicit PageLayout(const Figure& figure) {
    std::size_t longest_label = 0;
    for (const Panel& panel : figure.panels) {
      double legend_height = 0;
      for (const Series& series : panel.series) {
        longest_label = std::max(longest_label, shown_length(series.label));
        if (!series.label.words.empty()) legend_height += text_line_height;
      }
      tops.push_back(height + (panel.title.words.empty() ? 14 : 38));
      bottoms.push_back(tops.back() +
                        std::max(panel_height * panel.height, legend_height + text_line_height));
      height = bottoms.back() + (panel.x.label.words.empty() ? 22 : 50);
    }
    width += longest_label == 0 ? 30 : 80 + character_width * static_cast<double>(longest_label);
    caption = wrap_caption(figure.caption, width - 30);
    caption_top = height + 18;
    height += text_line_height * static_cast<double>(caption.size()) + 12;
  }

  double screen_x(double x) const { return x / width; }
  double screen_y(double y) const { return 1 - y / height; }

  /// gnuplot's own places for axis labels differ between terminals, and can lie off the page.
  std::string label(const Text& text, double x, double y, const char* alignment) const {
    if (text.words.empty()) return "";
    return fmt::format("set label {} at screen {:.4f},{:.4f} {}\n", gnuplot_text(text), screen_x(x),
                       screen_y(y), alignment);
  }

  double width = left_of_panel + panel_width;
  double height = 0;
  std::vector<double> tops, bottoms;
  std::vector<Text> caption;
  double caption_top = 0;
};

std::string gnuplot_terminal(const std::filesystem::path& picture, const PageLayout& page) {
  const std::string extension = picture.extension().string();
  const char* const common = "enhanced background \"white\"";
  if (extension == ".svg") {
    return fmt::format("set terminal svg size {:.0f},{:.0f} font \"sans-serif,12\" {}\nmarker = 0.7\n",
                       page.width, page.height, common);
  }
  if (extension == ".png") {
    return fmt::format(
        "set terminal pngcairo size {:.0f},{:.0f} font \"sans,9\" fontscale 1.5 linewidth 1.5 dashlength 1.5 "
        "{}\nmarker = 1.5\n",
        1.5 * page.width, 1.5 * page.height, common);
  }
  return fmt::format(
      "set terminal pdfcairo size {:.2f}in,{:.2f}in font \"sans,18\" linewidth 1.8 {}\nmarker = 0.9\n",
      page.width / 72, page.height / 72, common);
}

std::string gnuplot_panel_settings(const Panel& panel, const PageLayout& page, std::size_t index) {
  const double top = page.screen_y(page.tops[index]);
  std::string script = fmt::format(
      "set tmargin at screen {:.4f}\nset bmargin at screen {:.4f}\nset key at screen {:.4f},{:.4f}\n", top,
      page.screen_y(page.bottoms[index]), page.screen_x(left_of_panel + panel_width + 8), top);
  const double middle = left_of_panel + panel_width / 2;
  script += page.label(panel.title, middle, page.tops[index] - 16, "center");
  script += page.label(panel.x.label, middle, page.bottoms[index] + 40, "center");
  script +=
      page.label(panel.y.label, 16, (page.tops[index] + page.bottoms[index]) / 2, "center rotate by 90");
  script += gnuplot_axis('x', panel.x) + gnuplot_axis('y', panel.y);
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
  const PageLayout page(figure);
  const std::string name = picture.filename().string();

  GnuplotFiles files;
  files.data = fmt::format("{}\n# {}", figure_signature, printable(figure.caption.words));
  files.script =
      fmt::format("{}\n# To draw it again, run gnuplot on this file in this folder.\n", figure_signature);
  files.script += "set encoding utf8\n" + gnuplot_terminal(picture, page);
  files.script += fmt::format("if (!exists(\"data\")) {{\n  data = {}\n  set output {}\n}}\n",
                              gnuplot_file_name(name + ".dat"), gnuplot_file_name(name));
  files.script += fmt::format("set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n",
                              page.screen_x(left_of_panel), page.screen_x(left_of_panel + panel_width));
  files.script +=
      "set key top left Left reverse samplen 3.5 spacing 1.1\n"
      "set grid linetype 1 linewidth 0.5 linecolor rgb \"#E4E4E4\"\nset errorbars 0.6\nset multiplot\n";
  for (std::size_t i = 0; i < page.caption.size(); ++i) {
    const double y = page.caption_top + text_line_height * static_cast<double>(i);
    files.script += page.label(page.caption[i], 15, y, "left");
  }

  std::size_t block = 0;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const Panel& panel = figure.panels[i];
    files.script += '\n' + gnuplot_panel_settings(panel, page, i);
    const char* opening = "plot ";
    for (const Series& series : panel.series) {
      files.data += data_block(series, block, panel);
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
