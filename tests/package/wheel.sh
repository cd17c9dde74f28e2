#!/usr/bin/env bash
# Builds a wheel from the source distribution, with the lowest versions that pyproject.toml allows, and uses it in a
# clean environment outside the checkout. Usage: wheel.sh PYTHON
set -euo pipefail
python=$1 source=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH

# An environment with the packages that match the pattern, each at its lower bound.
lowest() {
  "$python" -m venv --without-pip "$1"
  grep -oE "\"($2)>=[^\"]*\"" "$source/pyproject.toml" | tr -d '"' | sed 's/>=/==/' >"$1.txt"
  test -s "$1.txt"
  pip_in "$1" install --no-compile --only-binary :all: --requirement "$1.txt"
}
pip_in() { "$python" -m pip --python "$scratch/$1/bin/python" --quiet --disable-pip-version-check "${@:2}"; }

lowest tools 'scikit-build-core|nanobind'
(cd "$source" && "$scratch/tools/bin/python" -c "from scikit_build_core import build; build.build_sdist('$scratch')")
mkdir unpacked
tar -xf periastron-*.tar.gz -C unpacked --strip-components=1
# The paths within the tree are those of a build in the checkout, so ccache has the library and the command already.
CCACHE_BASEDIR=$scratch/unpacked pip_in tools wheel --no-deps --no-build-isolation ./unpacked \
  --config-settings=build-dir=build --config-settings=cmake.define.PERIASTRON_STRICT=ON
rm -r unpacked

lowest clean numpy
pip_in clean install --no-compile --no-index periastron-*.whl
if ldd clean/bin/periastron clean/lib/*/site-packages/periastron/*.so |
  grep '=>' | grep -vE '^\s*lib(c|m|dl|pthread|gcc_s|stdc\+\+)\.so'; then exit 1; fi

# Each library that is built in, with words that its licence has.
licences=$(echo clean/lib/*/site-packages/periastron-*.dist-info/licenses)
while read -r name words; do
  grep -rqi "$words" "$licences/$name" || { echo "The wheel lacks the licence of $name." && exit 1; }
done <<'END'
LICENSE Permission is hereby granted
hdf5 The HDF Group
libaec Redistribution and use
zlib Mark Adler
bzip2 Seward
nanobind Redistribution and use
robin-map Permission is hereby granted
cli11 Redistribution and use
fmt Permission is hereby granted
nlohmann-json Permission is hereby granted
eigen Mozilla Public License Version 2.0
boost Boost Software License
END

run=$source/../shared/pairs/sxs_2573
if [[ ! -d $run ]]; then
  echo "The real runs are absent, so a simulated one is measured."
  run=run.csv
  clean/bin/periastron simulate --q 1 --eccentricity 0.01 --start 0.014 --output $run
fi
clean/bin/periastron measure "$run" --at 0.021 --quiet --format csv >by_command.csv
clean/bin/python -W error - "$run" <<'END'
import sys, numpy, periastron
result = periastron.measure(sys.argv[1], at=0.021)
assert abs(result.K_conservative[0] - 1.3206) < 1e-3, result
result.to_csv("by_python.csv")
print(f"K = {result.K_conservative[0]:.6f}, with NumPy {numpy.__version__} on Python {sys.version.split()[0]}")
END
cmp by_command.csv by_python.csv
