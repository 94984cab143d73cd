#!/usr/bin/env bash
# Fills a folder with all that install.sh needs on a ship with no internet. Run it ashore, from a checkout.
# Nothing is built from source, so it also proves that every locked dependency has a wheel for that machine.
set -euo pipefail

if (($# < 1 || $# > 3)) || [[ $1 == -* ]]; then
    cat >&2 <<'USAGE'
Usage: gather-wheels.sh DIR [MACHINE [PYTHON_VERSION]]

MACHINE and PYTHON_VERSION are the ship's: by default aarch64 and 3.11, as on 64-bit Raspberry Pi OS Bookworm.

Example: deploy/gather-wheels.sh /media/stick/keelwatch
USAGE
    exit 2
fi
folder=$1 machine=${2:-aarch64} python_version=${3:-3.11}
python=${PYTHON:-python3}
checkout=$(cd "$(dirname "$0")/.." && pwd)

# Bookworm has glibc 2.36, and runs wheels made for any earlier one.
platforms=(--platform "manylinux2014_$machine")
for glibc in {17..36}; do
    platforms+=(--platform "manylinux_2_${glibc}_$machine")
done

mkdir -p "$folder"
if ! "$python" -m pip download --quiet --dest "$folder" --only-binary :all: --python-version "$python_version" \
    "${platforms[@]}" --requirement "$checkout/requirements.lock"; then
    echo "Not every dependency could be had as a wheel for $machine and Python $python_version; see above." >&2
    exit 1
fi
rm -f "$folder"/keelwatch-*.whl
"$python" -m pip wheel --quiet --no-deps --wheel-dir "$folder" "$checkout"
cp "$checkout/requirements.lock" "$folder/"
cp -R "$checkout/deploy" "$folder/"

wheels=("$folder"/*.whl)
echo "Every dependency has a wheel for $machine and Python $python_version: ${#wheels[@]} wheels in $folder."
echo "Aboard, from that folder: sudo bash deploy/install.sh --wheels . --vessel VESSEL_FOLDER"
