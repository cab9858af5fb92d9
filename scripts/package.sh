#!/bin/sh
# Builds the desktop package into dist/, with the Fyne command that it is given.
# That command writes into the source folder, so it is run on a copy.
set -eu

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
mkdir -p dist "$copy/admmlab"
cp -R assets engine scenarios ui main.go go.mod go.sum FyneApp.toml "$copy/admmlab"
(cd "$copy/admmlab" && "$@" package --release)
cp -R "$copy/admmlab/ADMM Lab".* dist/
ls dist
