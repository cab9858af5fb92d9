#!/bin/sh
# Builds the zip for Windows into dist/, with the go-winres command that it is given.
#
# Windows marks a program as either a window's, for which a shell does not wait, or a console's, for which a
# double-click opens a console. So the same code is linked twice.
set -eu

zip=$PWD/dist/admmlab-windows-amd64.zip
version=$(sed -n 's/^Version = "\(.*\)"/\1/p' FyneApp.toml)
tags=release,migrated_fynedo # those of Fyne's own packages

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
folder="$copy/ADMM Lab"
mkdir -p dist "$copy/source" "$folder"

go run ./scripts/notices -os windows -tags $tags \
	"The MinGW-w64 runtime=/usr/share/doc/mingw-w64-common/copyright" \
	"GCC's runtime library, under its Runtime Library Exception=/usr/share/doc/gcc-mingw-w64-base/copyright" \
	>"$folder/NOTICES.txt"

# The icon must lie beside main.go, so the build is of a copy.
cp -R assets engine scenarios ui main.go go.mod go.sum "$copy/source"
cd "$copy/source"
build() {
	CGO_ENABLED=1 GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc \
		go build -trimpath -tags $tags -ldflags "-s -w -extldflags=-static $2" -o "$folder/$1" .
}
echo "Building for Windows. The first build takes several minutes."
build admmlab.exe "" # with no icon, so that it is plain which to double-click
"$@" simply --arch amd64 --manifest gui --icon assets/icon.png --product-name "ADMM Lab" \
	--file-description "ADMM Lab" --product-version "$version" --file-version "$version"
build "ADMM Lab.exe" -H=windowsgui

cd "$copy"
rm -f "$zip"
zip -qr "$zip" "ADMM Lab"
echo "$zip"
