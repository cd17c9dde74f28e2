/// @file
/// Writes a run as a text table that read_run reads back to the last digit.
///
///     # total_mass = 1
///     # mass_ratio = 1.5
///     t,x1,y1,z1,x2,y2,z2
///     0,6,0,0,-9,0,0
#pragma once

#include <filesystem>
#include <string>

#include "periastron/core/errors.hpp"
#include "periastron/core/run.hpp"
#include "periastron/io/output_file.hpp"

namespace periastron {

/// The table's text. A phase or a frequency is written as t,phase or t,omega, and a wave that has its modes
/// as t,re_h22,im_h22 or t,re_psi4_22,im_psi4_22, with its other l = 2 modes after those. Spins in time that
/// have the table's times follow as chi1x to chi2z. The run's name, notes and warnings, its further waveforms
/// and its lower resolutions are not kept. Throws InputError if the series cannot make one table.
std::string run_table(const Run& run);

/// Writes run_table(run), whole or not at all, as write_file does. Throws InputError.
void write_run(const std::filesystem::path& path, const Run& run);

}  // namespace periastron

#ifndef PERIASTRON_COMPILED
#include "periastron/io/impl/write_run.ipp"
#endif
