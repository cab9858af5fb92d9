package cli

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"admmlab/scenarios/labfile"
)

// These tests run files of the kinds that people have, from the command to the files that it writes.

func amongSamples(t *testing.T) {
	samples, _ := filepath.Abs("testdata")
	inFolder(t, nil)
	if err := os.CopyFS(".", os.DirFS(samples)); err != nil {
		t.Fatal(err)
	}
}

// outline gives what a run was made from, as it was saved, and what the command printed.
func outline(t *testing.T, arguments string) string {
	out := call(t.Context(), noWindow, "run "+arguments+" --save e.toml")
	if out.status != 0 {
		return out.stderr
	}
	file, err := labfile.Read("e.toml")
	if err != nil {
		t.Fatal(err)
	}
	rows, cols := file.Data[file.Scenario.Inputs[0].Name].Dims()
	text := fmt.Sprintf("%s %d×%d", file.Scenario.ID, rows, cols)
	if scaling := file.Origin.Scaling; scaling != nil {
		text += " " + scaling.Target.Name + " ~"
		for _, c := range scaling.Columns {
			text += " " + c.Name
		}
	}
	return text + ";\n" + out.stdout
}

func TestOrdinaryFilesAreReadAsMeant(t *testing.T) {
	amongSamples(t)
	const series, reversed, houses = "trend-filtering 30×1 level ~;", "the series was reversed", "price ~ area age;"
	for arguments, wanted := range map[string][]string{
		"leading-quote.tsv":                       {"20×2 y ~ x1 x2;", "line 9"},
		"year-header.csv":                         {"8×3 2022 ~ 2019 2020 2021;"},
		"year-header.xlsx":                        {"8×3 2022 ~ 2019 2020 2021;"},
		"dates-slash.csv":                         {series, reversed},
		"dates-compact.csv":                       {series, reversed},
		"dates-month.csv":                         {series, reversed},
		"dates-us.csv":                            {series, reversed},
		"dates-minutes.csv":                       {series, "!order", "!apart"},
		"rownames.csv":                            {"ill ~ age dose;", `"rownames" holds a row index`},
		"long-date.xlsx":                          {"14×2 price ~", `"Sold" holds dates`},
		"title-date.xlsx --target price":          {"l0-regression", houses},
		"series-title.csv":                        {"level ~;", "line 1 was skipped"},
		"units-row.csv --target price":            {houses, "line 2 was skipped"},
		"hidden-first.xlsx":                       {houses, `"Data" was read`},
		"backslash.xlsx":                          {houses},
		"categorical.csv":                         {"y ~ v1 v2 v3 region=e region=n region=s smoker=yes;"},
		"robust-pca --data M=octave-text.mat":     {"only A (6×3), B (4×3)"},
		"robust-pca --data M=octave-text.mat:B":   {"robust-pca 4×3;"},
		"bus-type4-linked.m":                      {"2 units", "objective 2.433", "type 4"},
		"bus-type4-unlinked.m":                    {"2 units", "objective 2.433", "type 4"},
		"pmax-inf.m":                              {"no upper limit"},
		"logical-sparse.mat":                      {"robust-pca"},
		"struct.mat":                              {"y ~ column 1 column 2 column 3;"},
		"v4.mat":                                  {"y ~ column 1 column 2 column 3;"},
		"v3.npy":                                  {"robust-pca"},
		"python2.npy":                             {"robust-pca"},
		"unsigned.mtx":                            {"robust-pca"},
		"over-beside.mat:M":                       {"robust-pca"},
		"robust-pca --data M=over-beside.mat":     {"robust-pca 6×5"},
		"robust-pca --data frame=over-beside.mat": {"past the limit"},
		"under-wide.libsvm":                       {"×6 label ~"},
		"exif.png":                                {"40×20;"},
		"speckles-12bit.png":                      {"4095 was taken for white"},
		"speckles-alpha.png":                      {"transparent parts"},

		"units-row.csv --header 2":               {"GBP ~ m2 years;"},
		"year-header.csv --header none":          {"9×3 column 5 ~"},
		"categorical.csv --type region=ignored":  {"y ~ v1 v2 v3 smoker=yes;", "!region"},
		"rownames.csv --type rownames=number":    {"ill ~ rownames age dose;"},
		"categorical.csv --header 0":             {"the header must be a line"},
		"categorical.csv --type region":          {"COLUMN=KIND"},
		"categorical.csv --type region=catgory":  {"category"},
		"categorical.csv --type regoin=category": {"regoin"},
		"categorical.csv --type region=date":     {"holds no dates"},
		"dates-us.csv --dates american":          {"month-first"},
		"leading-quote.tsv --column title":       {"--type"},
		"l0-regression --header 1":               {"need a file"},
	} {
		got := outline(t, arguments)
		for _, want := range wanted {
			if text, isBarred := strings.CutPrefix(want, "!"); strings.Contains(got, text) == isBarred {
				t.Errorf("%s: want %q in\n%s", arguments, want, got)
			}
		}
	}
}

func TestCategoriesAndSortedPredictorsAreFitted(t *testing.T) {
	amongSamples(t)
	r := callJSON[resultJSON](t, "run categorical.csv")
	if !slices.Equal(r.Selected, []string{"v1", "region=e", "region=n", "smoker=yes"}) {
		t.Errorf("the model is %v", r.Coefficients)
	}
	for _, flags := range []string{"", "--target price --column area"} {
		r = callJSON[resultJSON](t, "run sorted-predictor.csv "+flags)
		if r.Intercept == nil || math.Abs(r.Coefficients["area"]-3) > 0.01 || math.Abs(*r.Intercept-50) > 1 {
			t.Errorf("with %q, %s gives %v", flags, r.Scenario, r.Coefficients)
		}
	}
}

// solutionOf returns the file that a run writes, having checked that its saved experiment writes the same alone.
func solutionOf(t *testing.T, arguments, original, ending string) []byte {
	t.Helper()
	succeed(t, "run "+arguments+" --save e.toml --solution first"+ending)
	if err := os.Remove(original); err != nil {
		t.Fatal(err)
	}
	succeed(t, "run e.toml --solution again"+ending)
	if !bytes.Equal(read(t, "first"+ending), read(t, "again"+ending)) {
		t.Errorf("%s: the saved experiment writes another solution", arguments)
	}
	return read(t, "first"+ending)
}

func cellsOf(t *testing.T, content []byte) [][]string {
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func valueOf(cell string) float64 {
	value, _ := strconv.ParseFloat(cell, 64)
	return value
}

func TestASplitTableComesBackInItsOwnNamesAndUnits(t *testing.T) {
	amongSamples(t)
	table := cellsOf(t, read(t, "rpca-table.csv"))
	labelled := "site," + strings.Join(table[0], ",") + "\n"
	for i, row := range table[1:] {
		labelled += fmt.Sprintf("site %d,%s\n", i+1, strings.Join(row, ","))
	}
	if err := os.WriteFile("sites.csv", []byte(labelled), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, label := range map[string][2]string{"rpca-table.csv": {"row", ""}, "sites.csv": {"site", "site "}} {
		got, height := cellsOf(t, solutionOf(t, "robust-pca --data table="+name, name, ".csv")), len(table)-1
		if !slices.Equal(got[0], append([]string{"part", label[0]}, table[0]...)) || len(got) != 1+2*height {
			t.Fatalf("%d rows under %q", len(got), got[0])
		}
		for i := 1; i <= height; i++ {
			low, spikes := got[i], got[height+i]
			if low[0] != "L" || spikes[0] != "S" || low[1] != fmt.Sprint(label[1], i) || spikes[1] != low[1] {
				t.Fatalf("row %d is %q and %q", i, low[:2], spikes[:2])
			}
			for j, cell := range table[i] {
				if sum := valueOf(low[j+2]) + valueOf(spikes[j+2]); math.Abs(sum-valueOf(cell)) > 1.5 {
					t.Fatalf("L + S is %g where the table has %s", sum, cell)
				}
			}
		}
	}
}

func TestASeriesComesBackInItsOwnOrderWithItsDates(t *testing.T) {
	amongSamples(t)
	table := cellsOf(t, read(t, "dates-us.csv"))
	got := cellsOf(t, solutionOf(t, "dates-us.csv", "dates-us.csv", ".csv"))
	if len(got) != len(table) || !slices.Equal(got[0], []string{"date", "level", "level (finished)"}) {
		t.Fatalf("%d rows under %q", len(got), got[0])
	}
	for i, row := range table[1:] {
		if got[i+1][0] != row[0] || math.Abs(valueOf(got[i+1][1])-valueOf(row[1])) > 0.3 {
			t.Errorf("%q came back as %q", row, got[i+1])
		}
	}
}

func TestASeriesKeepsItsRowNumbersAndTimesExactly(t *testing.T) {
	for text, want := range map[string]string{
		"y\n1\n2\nNA\n4\n5\n":                             "row 1 2 4 5",
		"t,y\n-1.0000001,1\n0,2\n1,4\n2,4\n":              "t -1.0000001 0 1 2",
		"name,y\n=a,1\nb,2\nc,4\nd,4\n":                   "name '=a b c d",
		"year,y\n2024,1\n2023,2\n2022,\n2021,4\n2020,7\n": "year 2024 2023 2021 2020",
		"y\n" + strings.Repeat("1\n2\n4\n", 700) + "9\n":  "row 1 4 7 10",
	} {
		inFolder(t, map[string]string{"t.csv": text})
		var labels []string
		solution := solutionOf(t, "t.csv --drop-rows --iters 2 --solver l1-sweep", "t.csv", ".csv")
		for _, row := range cellsOf(t, solution) {
			labels = append(labels, row[0])
		}
		if got := strings.Join(labels[:5], " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAPictureKeepsItsDepthAndLosesItsSpeckles(t *testing.T) {
	amongSamples(t)
	for name, white := range map[string]uint16{"speckles-12bit.png": 4095, "speckles-16bit.png": 65535} {
		noisy, _ := png.Decode(bytes.NewReader(read(t, name)))
		written, _ := png.Decode(bytes.NewReader(solutionOf(t, "impulse-denoising --data image="+name, name, ".png")))
		restored, isDeep := written.(*image.Gray16)
		if !isDeep {
			t.Fatalf("%s came back as %T", name, written)
		}
		changed, mended, side := 0, 0, restored.Rect.Dx()
		for i := range side * side {
			before, after := noisy.(*image.Gray16).Gray16At(i%side, i/side).Y, restored.Gray16At(i%side, i/side).Y
			if before != after {
				changed++
			}
			if isSpeckle := before == 0 || before == white; isSpeckle && after > white/20 && after < white-white/20 {
				mended++
			}
		}
		if mended != 238 || changed > 340 { // the suggested k allows for speckles that it cannot see
			t.Errorf("%s: %d pixels were changed, and %d speckles mended", name, changed, mended)
		}
	}
}

func TestCorrectionsAreSavedAndCopiedAsFlags(t *testing.T) {
	text := "Levels,by month,2023\ndate,zip,level\n"
	for month := 12; month > 0; month-- {
		text += fmt.Sprintf("01/%02d/2023,%d,%d\n", month, month%3, month*month)
	}
	inFolder(t, map[string]string{"t.csv": text})
	if got := outline(t, "t.csv --header 2"); !strings.Contains(got, "--dates day-first") {
		t.Errorf("ambiguous dates gave %s", got)
	}
	const flags = "--header 2 --type zip=ignored --dates day-first"
	first := callJSON[resultJSON](t, "run t.csv --save e.toml "+flags)
	file, err := labfile.Read("e.toml")
	if err != nil || !strings.Contains(file.CommandLine(), flags) || first.X[0] > first.X[11] {
		t.Fatalf("%v, %+v", err, first)
	}
	copied := callJSON[resultJSON](t, strings.TrimPrefix(file.CommandLine(), "admmlab"))
	if !slices.Equal(copied.X, first.X) {
		t.Errorf("%s gives another run", file.CommandLine())
	}
}
