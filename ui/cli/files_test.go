package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"image/gif"
	"image/png"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"admmlab/scenarios/labfile"
)

// awkward is a table of y = 3 + 2·first − second, whose names are a formula and markup.
func awkward() map[string]string {
	text := "=1+1,<script>&,spare,y\n"
	for i := range 30 {
		first, second := math.Sin(float64(i)), math.Cos(float64(3*i))
		text += fmt.Sprintf("%v,%v,%d,%v\n", first, second, i*i%7, 3+2*first-second)
	}
	return map[string]string{"t.csv": text}
}

func succeed(t *testing.T, line string) {
	t.Helper()
	if out := call(t.Context(), noWindow, line); out.status != 0 {
		t.Fatalf("%s: %+v", line, out)
	}
}

func TestATableIsReportedByNameAndReplaysWithoutItsFile(t *testing.T) {
	inFolder(t, awkward())
	first := callJSON[resultJSON](t,
		"run l0-regression --data table=t.csv --target Y --solver admm-cf --at 4:rho=2 --save e.toml")
	miss := math.Abs(first.Coefficients["=1+1"]-2) + math.Abs(*first.Intercept-3)
	if !slices.Equal(first.Selected, []string{"=1+1", "<script>&"}) || miss > 1e-6 {
		t.Errorf("%v with intercept %v", first.Coefficients, *first.Intercept)
	}
	file, err := labfile.Read("e.toml")
	if err != nil {
		t.Fatal(err)
	}
	copied := callJSON[resultJSON](t, strings.TrimPrefix(file.CommandLine(), "admmlab"))
	if err := os.Remove("t.csv"); err != nil {
		t.Fatal(err)
	}
	for _, again := range []resultJSON{copied, callJSON[resultJSON](t, "run e.toml")} {
		sameModel := slices.Equal(again.X, first.X) && slices.Equal(again.Selected, first.Selected)
		if !sameModel || again.Iterations != first.Iterations || len(again.Warnings) != 0 {
			t.Errorf("%+v, want %+v", again, first)
		}
	}
}

func TestUsersNamesStayTextInExports(t *testing.T) {
	inFolder(t, awkward())
	succeed(t, "run t.csv --plot p.svg --solution s.csv")
	if rows, err := csv.NewReader(bytes.NewReader(read(t, "s.csv"))).ReadAll(); err != nil || rows[2][0] != "'=1+1" {
		t.Errorf("%q, %v", rows, err)
	}
	words := ""
	for decoder := xml.NewDecoder(bytes.NewReader(read(t, "p.svg"))); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			words += string(text)
		}
	}
	if !strings.Contains(words, "<script>&") || !strings.Contains(words, "γ") {
		t.Errorf("the figure's text is %.300q", words)
	}
}

func TestFiguresAndImagesAreWritten(t *testing.T) {
	inFolder(t, nil)
	succeed(t, "run saddle-2d --iters 20 --plot a.gif --panel picture")
	if film, err := gif.DecodeAll(bytes.NewReader(read(t, "a.gif"))); err != nil || len(film.Image) != 20 {
		t.Errorf("the animation is unusable: %v", err)
	}
	succeed(t, "run impulse-denoising --set size=12 --plot a.pdf --solution a.png")
	if img, err := png.Decode(bytes.NewReader(read(t, "a.png"))); err != nil || img.Bounds().Dx() != 12 {
		t.Errorf("the image is unusable: %v", err)
	}
	if pdf := read(t, "a.pdf"); !bytes.HasPrefix(pdf, []byte("%PDF")) || !bytes.Contains(pdf, []byte("/ToUnicode")) {
		t.Error("the PDF has no Unicode font")
	}
	if r := callJSON[resultJSON](t, "run segmentation --data image=a.png"); len(r.X) != 144 {
		t.Errorf("the image came back with %d pixels", len(r.X))
	}
}

func TestSweepAndTuneAgreeWithRun(t *testing.T) {
	cells := callJSON[struct{ Cells []cellJSON }](t, "sweep saddle-2d --x beta=0.1:1:2 --y rho=1:4:2").Cells
	for _, cell := range cells {
		line := fmt.Sprintf("run saddle-2d --iters 3000 --set beta=%v --set rho=%v",
			cell.Params["beta"], cell.Params["rho"])
		r := callJSON[resultJSON](t, line)
		if len(cells) != 4 || r.Status != *cell.Status || *r.Objective != *cell.Objective {
			t.Errorf("%v: the run is %s, but the cell %s", cell.Params, r.Status, *cell.Status)
		}
	}
	r := callJSON[resultJSON](t, "tune saddle-2d --set beta=1")
	if r.Status != "converged" || r.Iterations >= 259 || *r.Tuning.Before.Status != "oscillating" {
		t.Errorf("tuned to %s in %d", r.Status, r.Iterations)
	}
}

func TestAnAnimationShowsTheEigenvaluesOfEachFramesOwnSettings(t *testing.T) {
	inFolder(t, nil)
	succeed(t, "run saddle-2d --preset orbit --at 300:beta=0.15 --iters 600 --panel eigenvalues --plot a.gif")
	film, err := gif.DecodeAll(bytes.NewReader(read(t, "a.gif")))
	if err != nil {
		t.Fatal(err)
	}
	// A frame holds only what has changed. Below the heading, that is nothing until β moves.
	var redrawn []int
	for i, frame := range film.Image[1:] {
		if slices.Max(frame.Pix[len(frame.Pix)/4:]) > 0 {
			redrawn = append(redrawn, 10*(i+2))
		}
	}
	if !slices.Equal(redrawn, []int{300}) {
		t.Errorf("the eigenvalues move at iterations %v", redrawn)
	}
}
