#!/bin/sh
# Installs the Debian or Ubuntu packages that are missing for "build", "test", "bench", "package",
# "package-windows" or "test-windows".
# On other systems it does nothing: the README lists what they need.
set -eu

packages="gcc libc6-dev pkg-config libgl-dev libgl1-mesa-dri libx11-dev libxcursor-dev libxi-dev
	libxinerama-dev libxrandr-dev libxxf86vm-dev"
case "${1:-}" in
test) packages="$packages xvfb xdotool" ;;
bench) packages="$packages xvfb xdotool python3-numpy python3-scipy libopenblas0-pthread" ;;
package) packages="$packages xz-utils" ;;
package-windows) packages="gcc-mingw-w64-x86-64-win32 zip" ;;
test-windows) packages="gcc-mingw-w64-x86-64-win32 unzip wine wine64 libgl1 libgl1-mesa-dri xvfb xdotool bsdutils" ;;
esac

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
	exit 0
fi

missing=
for package in $packages; do
	if ! dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed'; then
		missing="$missing $package"
	fi
done
[ -n "$missing" ] || exit 0

as_root=
if [ "$(id -u)" != 0 ]; then
	if ! command -v sudo >/dev/null; then
		echo "Some system packages are missing. As root, run: apt-get install$missing" >&2
		exit 1
	fi
	as_root=sudo
fi

echo "Installing system packages:$missing"
$as_root apt-get update -qq || echo "The package lists could not all be updated; trying with those there are." >&2
# shellcheck disable=SC2086 # the list is meant to split
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
