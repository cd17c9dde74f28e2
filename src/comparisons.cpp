// Results against models and against each other, surveys, and their tables.
#include "periastron/compare/impl/difference.ipp"
#include "periastron/compare/impl/model_fit.ipp"
#include "periastron/compare/impl/survey.ipp"
#include "periastron/io/impl/comparison_tables.ipp"
#include "periastron/io/impl/model_table.ipp"
#include "periastron/io/impl/survey_file.ipp"
#include "periastron/measure/impl/covariance.ipp"
#include "periastron/measure/impl/stored.ipp"
