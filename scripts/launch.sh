#!/bin/sh
# Opens the window. With no display, runs the opening story in the terminal instead.
set -eu

# Fyne draws through X11 on Linux, under Wayland too.
if [ "$(uname)" != Linux ] || [ -n "${DISPLAY:-}" ]; then
	exec ./admmlab
fi

echo
echo "There is no display, so here is the opening story in the terminal."
echo
./admmlab run l0-regression --preset flicker --at 300:beta=0.1 --plot opening-story.png
echo
echo "Its figure is in opening-story.png."
