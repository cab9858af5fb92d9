#!/bin/sh
# Builds the desktop package into dist/, with the Fyne command that it is given.
# That command writes into the source folder, so it is run on a copy.
set -eu

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
mkdir -p dist "$copy/admmlab"
go run ./scripts/notices -tags release,migrated_fynedo >"$copy/NOTICES.txt"
cp -R assets engine scenarios ui main.go go.mod go.sum FyneApp.toml "$copy/admmlab"
(cd "$copy/admmlab" && "$@" package --release)

# The command has no way to add a file, so the notices go in afterwards.
if [ "$(uname)" = Darwin ]; then
	cp "$copy/NOTICES.txt" "$copy/admmlab/ADMM Lab.app/Contents/Resources"
	cp -R "$copy/admmlab/ADMM Lab.app" dist/
else
	mkdir "$copy/package"
	tar -C "$copy/package" -xf "$copy/admmlab/ADMM Lab.tar.xz"
	cp "$copy/NOTICES.txt" "$copy/package/admmlab"
	cat scripts/notices/install.mk >>"$copy/package/admmlab/Makefile"
	tar -C "$copy/package" -Jcf "dist/ADMM Lab.tar.xz" admmlab
fi
ls dist
