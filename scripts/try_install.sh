#!/usr/bin/env bash
# Installs the project into an empty environment, and builds the whole replication in an empty folder.
#   scripts/try_install.sh wheel|git|lowest [RESULTS [KEY=VALUE ...]]
# `lowest` takes the oldest version that pyproject.toml allows of each dependency, and needs uv.
# With RESULTS, a finished run from this checkout, each paper's CSV files and claims must match it byte for byte.
# The rest goes to `--config`, as in only=khan2023 or accelerate=false.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
earlier=${2:+$(cd "$2" && pwd)}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/with spaces"
cd "$scratch/with spaces"

"${PYTHON:-python3}" -m venv environment
export PATH="$PWD/environment/bin:$PATH" HBVREP_CACHE="$scratch/kernels"
case $1 in
wheel | lowest)
    python -m pip wheel --quiet --no-deps --wheel-dir "$scratch" "$root"
    source=$(echo "$scratch"/*.whl)
    ;;
git) source="git+file://$root" ;;
*) echo "usage: $0 wheel|git|lowest [RESULTS [KEY=VALUE ...]]" >&2 && exit 2 ;;
esac
if [ "$1" = lowest ]; then
    uv pip install --quiet --python environment --resolution lowest-direct -r "$root/pyproject.toml" "$source"
else
    python -m pip install --quiet --quiet --constraint "$root/requirements.txt" "$source"
fi

hbvrep init "my replication"
cd "my replication"
snakemake --cores 8 --logger hbvrep ${3:+--config "${@:3}"}
[[ ${*:3} == *only=* ]] || hbvrep verify # the reference holds every paper
test -s results/report/index.html

if [ -n "$earlier" ]; then
    (cd results && find . -mindepth 2 ! -path './report/*' \( -name '*.csv' -o -name claims.json \)) | while read -r file; do
        cmp "results/$file" "$earlier/$file"
    done
    echo "Every CSV file and the claims are byte-identical to the earlier run."
fi
