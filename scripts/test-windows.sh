#!/bin/sh
# Uses the zip of make package-windows under Wine, on a display and in a Wine prefix of its own.
set -eu

source=$PWD
work=$(mktemp -d)
export LC_ALL=C.UTF-8 WINEPREFIX="$work/prefix" WINEDEBUG=-all
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" # no downloads, and nothing in the user's menus
unset FYNE_SCALE WAYLAND_DISPLAY
folder="$WINEPREFIX/drive_c/Mes données à moi/ADMM Lab"
folder_in_wine='C:\Mes données à moi\ADMM Lab'

clean_up() {
	wineserver -k || true # it ends only this prefix's programs, and there may be none
	wineserver -w
	[ -z "${xvfb:-}" ] || kill "$xvfb"
	rm -rf "$work"
}
trap clean_up EXIT
trap 'exit 1' INT TERM

fail() {
	echo "FAIL: $*" >&2
	exit 1
}

# wait_for WHAT COMMAND...
wait_for() {
	what=$1 deadline=$(($(date +%s) + 120))
	shift
	until "$@" >/dev/null 2>&1; do
		[ "$(date +%s)" -lt $deadline ] || fail "gave up waiting for $what"
		sleep 0.3
	done
}

set_up() {
	Xvfb -displayfd 3 -screen 0 1366x768x24 -nolisten tcp -noreset 3>"$work/display" 2>/dev/null &
	xvfb=$!
	wait_for Xvfb test -s "$work/display"
	DISPLAY=:$(cat "$work/display")
	export DISPLAY
	mkdir "$work/home"
	HOME="$work/home" wineboot --init >/dev/null 2>&1 # Wine links its Documents to that home's
	wineserver -w

	# Go needs this library of Windows 10, which Wine 8 lacks.
	library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
	if [ ! -e "$library" ]; then
		printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$work/library.def"
		x86_64-w64-mingw32-gcc -shared -o "$library" "$work/library.def"
	fi

	unzip -q dist/admmlab-windows-amd64.zip -d "$work"
	mkdir "$(dirname "$folder")"
	mv "$work/ADMM Lab" "$folder"
	cd "$folder"
}

the_zip_is_whole() {
	own_libraries='gdi32|kernel32|msvcrt|opengl32|shell32|user32'
	for program in "ADMM Lab.exe" admmlab.exe; do
		x86_64-w64-mingw32-objdump -p "$program" >"$work/$program.headers"
		if grep 'DLL Name' "$work/$program.headers" | grep -viE " ($own_libraries)\.dll"; then
			fail "$program needs a library that Windows may lack"
		fi
	done
	grep -q 'Subsystem.*Windows GUI' "$work/ADMM Lab.exe.headers" || fail "ADMM Lab.exe would have a console"
	grep -q 'Entry: ID: 0x00000e' "$work/ADMM Lab.exe.headers" || fail "ADMM Lab.exe has no icon" # RT_GROUP_ICON
	grep -q MinGW-w64 NOTICES.txt || fail "the notices are missing"
}

# batch LINE... runs those lines in cmd, in a terminal, and prints what is seen there.
batch() {
	printf '%s\r\n' '@echo off' "$@" 'exit 0' >"$work/lines.bat"
	script -qec "stty cols 200 rows 200; wine cmd /c 'Z:$work/lines.bat'" /dev/null </dev/null
}

the_command_line_prints_in_a_terminal() {
	batch 'echo before' 'admmlab list l0-regression' 'echo first=%errorlevel%' \
		'admmlab run nonsense' 'echo second=%errorlevel%' >"$work/seen"
	tr -d '\r\n' <"$work/seen" | grep -q 'before.*ρ.*first=0.*nonsense.*second=2' || fail "it showed: $(cat "$work/seen")"
	grep -q '‖' "$work/seen" || fail "‖ is garbled: $(cat "$work/seen")"
}

redirection_and_pipes_work() {
	batch 'admmlab list l0-regression >list.txt' 'admmlab run nonsense 2>error.txt' \
		'admmlab list | find "saddle-2d" >found.txt' >/dev/null
	grep -q ρ list.txt || fail "the output is not in its file"
	grep -q nonsense error.txt || fail "the error is not in its file"
	grep -q saddle-2d found.txt || fail "nothing came through the pipe"
}

a_file_with_spaces_and_accents_is_saved_over() {
	name="$folder_in_wine\\été à Zürich.toml"
	wine admmlab.exe run saddle-2d --iters 5 --save "$name" >/dev/null
	wine admmlab.exe run l0-regression --iters 5 --save "$name" >/dev/null
	wine admmlab.exe run "$name" --json | grep -q l0-regression || fail "the second experiment is not in the file"
	[ -z "$(find . -name '.admmlab-*')" ] || fail "a temporary file is left"
}

# double_click PROGRAM [FILE] has Explorer start a program, as does a double-click or a file dropped on its icon.
double_click() {
	program=$1
	shift
	wine explorer /desktop=test,1366x768 "$folder_in_wine\\$program" "$@" >/dev/null 2>&1 &
}

find_window() { xdotool search --onlyvisible --name "$1"; }

await_window() {
	wait_for "the window" find_window 'ADMM Lab.*Oscillating'
	xdotool mousemove 700 12 click 1 # on its title bar, for the keyboard
}

quit() {
	xdotool key ctrl+q
	timeout 120 wineserver -w || fail "the program does not quit"
}

kill_all() {
	wineserver -k
	wineserver -w
}

a_double_click_opens_the_window_within_the_screen() {
	double_click "ADMM Lab.exe"
	await_window
	eval "$(xdotool getwindowgeometry --shell "$(find_window 'ADMM Lab.*Oscillating')")"
	[ "$X" -ge 0 ] && [ "$Y" -ge 0 ] && [ $((X + WIDTH)) -le 1366 ] && [ $((Y + HEIGHT)) -le 768 ] ||
		fail "the window is $WIDTH×$HEIGHT at $X, $Y"
}

it_saves_in_documents_and_over_a_file() {
	saved="$(echo "$WINEPREFIX"/drive_c/users/"$(id -un)"/Documents)/first try.toml"
	xdotool key ctrl+s sleep 3 type "first try"
	xdotool key Return
	wait_for "the saved file" test -s "$saved"
	echo old >"$saved"
	xdotool sleep 2 key ctrl+s
	wait_for "the file to be saved over" grep -q l0-regression "$saved"
	quit
}

a_double_click_on_the_console_program_opens_the_window_too() {
	double_click admmlab.exe
	await_window
	quit
}

# Wine's Explorer gives no program a console. Its start command does so as Windows' Explorer would.
has_console() {
	wine explorer /desktop=test,1366x768 start.exe "$folder_in_wine\\$1" >/dev/null 2>&1 &
	await_window
	consoles=$(xdotool search --onlyvisible --class conhost || true)
	kill_all
	[ -n "$consoles" ]
}

only_the_console_program_has_a_console() {
	has_console admmlab.exe || fail "this test cannot see consoles"
	! has_console "ADMM Lab.exe" || fail "ADMM Lab.exe has a console"
}

a_bad_file_dropped_on_the_icon_is_reported() {
	echo 'not an experiment' >"bad é.toml"
	for program in "ADMM Lab.exe" admmlab.exe; do
		double_click "$program" "$folder_in_wine\\bad é.toml"
		wait_for "$program to report it" find_window 'ADMM Lab cannot start'
		kill_all
	done
}

# These have the autosave's folders and locks, replacing a file, and the first folder.
the_tests_of_files_pass() {
	cd "$source"
	for package in desktop pending state; do
		# Wine 8 lacks the call with which os.RemoveAll deletes. Go has an older way, and a switch for its own tests.
		cat >"$work/wine_test.go" <<-END
			package ${package}_test
			import _ "unsafe"
			//go:linkname olderWay internal/syscall/windows.TestDeleteatFallback
			var olderWay bool
			func init() { olderWay = true }
		END
		echo "{\"Replace\": {\"ui/internal/$package/wine_test.go\": \"$work/wine_test.go\"}}" >"$work/overlay.json"
		CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go test -trimpath -tags release,migrated_fynedo -count 1 -exec wine \
			-overlay "$work/overlay.json" -ldflags=-checklinkname=0 -vet=off "./ui/internal/$package"
	done
}

set_up
for check in \
	the_zip_is_whole \
	the_command_line_prints_in_a_terminal \
	redirection_and_pipes_work \
	a_file_with_spaces_and_accents_is_saved_over \
	a_double_click_opens_the_window_within_the_screen \
	it_saves_in_documents_and_over_a_file \
	a_double_click_on_the_console_program_opens_the_window_too \
	only_the_console_program_has_a_console \
	a_bad_file_dropped_on_the_icon_is_reported \
	the_tests_of_files_pass; do
	echo "Checking that $check" | tr _ ' '
	$check
done
echo "All is well under $(wine --version 2>/dev/null)."
