//go:build linux

package realwindow

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"admmlab/scenarios"
	"admmlab/ui/chart"
	"admmlab/ui/internal/uitest"
)

// These benchmarks watch the display's own pixels, so they count what a viewer would see.

var (
	objectivePlot = image.Rect(370, 135, 770, 350)
	picturePlot   = image.Rect(850, 430, 1250, 640)
	allPlots      = image.Rect(320, 115, 1270, 680)
)

// BenchmarkFirstFrame times a launch until the objective has been drawn, and has moved.
func BenchmarkFirstFrame(b *testing.B) {
	var delays []time.Duration
	for range 5 {
		d := newDesktop(b, build(b))
		s := d.screen()
		blank := s.checksum(objectivePlot)
		began := time.Now()
		d.startProgram()
		s.awaitChange(b, objectivePlot, s.awaitChange(b, objectivePlot, blank))
		delays = append(delays, time.Since(began))
		_ = d.program.Process.Kill() // so that it takes no time from the next
	}
	reportDelays(b, delays)
}

func reportDelays(b *testing.B, delays []time.Duration) {
	slices.Sort(delays)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1e3*delays[len(delays)/2].Seconds(), "median-ms")
	b.ReportMetric(1e3*delays[len(delays)*95/100].Seconds(), "p95-ms")
}

func countFrames(b *testing.B, d *desktop, region image.Rectangle) {
	s := d.screen()
	sum := s.checksum(region)
	for b.Loop() {
		sum = s.awaitChange(b, region, sum)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}

// BenchmarkFrames runs each scenario without end. It shows the latest iterations, so that the plots keep moving.
func BenchmarkFrames(b *testing.B) { inEachScenario(b, func(chart.Run) []string { return nil }) }

// BenchmarkFramesOfTheOtherPlots shows as many as the solver has of those that explain a run.
func BenchmarkFramesOfTheOtherPlots(b *testing.B) {
	inEachScenario(b, func(run chart.Run) (flags []string) {
		for _, panel := range []chart.Panel{
			chart.Eigenvalues, chart.Portrait, chart.Multiplier, chart.Residuals, chart.Lagrangian,
			chart.Objective, // which keeps moving, though a solver has none of those
		} {
			if run.Has(panel) && len(flags) < int(chart.Panels) {
				flags = append(flags, "--panel="+panel.Name())
			}
		}
		return flags
	})
}

func inEachScenario(b *testing.B, flagsFor func(chart.Run) []string) {
	for _, s := range scenarios.All() {
		b.Run(s.ID, func(b *testing.B) {
			preset := s.Presets[0]
			if preset.ID == "diverging" {
				preset = s.Presets[1]
			}
			started := uitest.Plan(b, scenarios.Setup{Scenario: s.ID, Preset: preset.ID}, 1)
			flags := flagsFor(chart.Run{Snapshot: started.Run.Snapshot(), Method: started.Solver.Info})
			line := []string{"open", s.ID, "--preset", preset.ID, "--tol", "0", "--speed", "unlimited"}
			d := open(b, append(line, flags...)...)
			d.do("sleep", "0.5", "key", "ctrl+e", "sleep", "0.2")
			countFrames(b, d, allPlots)
		})
	}
}

func BenchmarkFramesOfALargePicture(b *testing.B) {
	const text = "Y = phantom(512, 512) + 0.1*randn(512, 512)\nvariable X(size(Y))\n" +
		"minimise norm(X - Y, 'fro')^2/2 + gamma*tv(X)"
	path := filepath.Join(b.TempDir(), "large.problem")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
	d := open(b, "open", path, "--tol", "0", "--speed", "unlimited")
	d.do("sleep", "2")
	countFrames(b, d, allPlots)
}

// openLongFlicker returns the window paused on 100,000 iterations of the opening flicker.
func openLongFlicker(b *testing.B, flags ...string) *desktop {
	d := open(b, append([]string{"open", "l0-regression", "--speed", "unlimited", "--iters", "100000"}, flags...)...)
	d.waitForTitle("Oscillating (paused)")
	return d
}

func BenchmarkFramesOnALongTrace(b *testing.B) {
	d := openLongFlicker(b)
	d.do("key", "ctrl+p")
	d.waitForTitle("Oscillating")
	countFrames(b, d, picturePlot)
}

// timeClicks times 100 clicks on β, each until the first plot changes. The run
// is paused, so nothing else can change it.
func timeClicks(b *testing.B, d *desktop, position func(click int) float64) {
	s := d.screen()
	var delays []time.Duration
	for click := range 100 {
		d.pointAtBeta(position(click))
		d.do("mousedown", "1", "sleep", "0.1")
		before := s.checksum(objectivePlot)
		d.do("mouseup", "1")
		began := time.Now()
		s.awaitChange(b, objectivePlot, before)
		delays = append(delays, time.Since(began))
	}
	reportDelays(b, delays)
}

func BenchmarkSliderToPlot(b *testing.B) {
	timeClicks(b, openLongFlicker(b), func(click int) float64 { return 0.1 + 0.1*float64(click%9) })
}

// explainingPlots returns the flag that shows those, with two of them first. The first stands where the objective does.
func explainingPlots(firstTwo string) string { return "--panel=" + firstTwo + ",portrait,multiplier" }

func BenchmarkSliderToTheOtherPlots(b *testing.B) {
	for _, firstTwo := range []string{"objective,eigenvalues", "eigenvalues,residuals"} {
		b.Run(firstTwo, func(b *testing.B) {
			d := openLongFlicker(b, explainingPlots(firstTwo))
			time.Sleep(3 * time.Second) // the solution is found meanwhile
			timeClicks(b, d, func(click int) float64 { return 0.1 + 0.1*float64(click%9) })
		})
	}
}

// BenchmarkRestart keeps β where the run does not converge, so that each redraw is of all 1,000 iterations.
func BenchmarkRestart(b *testing.B) {
	d := open(b, "open", "l0-regression", "--speed", "unlimited", "--iters", "1000")
	d.waitForTitle("Oscillating (paused)")
	d.do("key", "ctrl+t")
	timeClicks(b, d, func(click int) float64 { return 0.88 + 0.05*float64(click%3) })
}

// usage returns the seconds of processor time that the program has had, and its resident megabytes.
func (d *desktop) usage() (seconds, megabytes float64) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", d.program.Process.Pid))
	if err != nil {
		d.Fatal(err)
	}
	field := func(number int) float64 {
		value, _ := strconv.ParseFloat(strings.Fields(string(stat))[number-1], 64)
		return value
	}
	const ticksASecond = 100
	return (field(14) + field(15)) / ticksASecond, field(24) * float64(os.Getpagesize()) / 1e6
}

func BenchmarkPaused(b *testing.B) {
	d := openLongFlicker(b, explainingPlots("eigenvalues,residuals"))
	time.Sleep(3 * time.Second) // the banner's trials end meanwhile
	before, _ := d.usage()
	time.Sleep(10 * time.Second)
	after, _ := d.usage()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(100*(after-before)/10, "%-of-a-core")
}

// watchMemory reports the most memory seen in the second, the sixth and the last
// tenth of some rounds, and in all of them.
func watchMemory(b *testing.B, d *desktop, rounds int, round func(int)) {
	var peaks [10]float64
	for i := range rounds {
		round(i)
		_, megabytes := d.usage()
		peaks[10*i/rounds] = max(peaks[10*i/rounds], megabytes)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(peaks[1], "early-MB")
	b.ReportMetric(peaks[5], "middle-MB")
	b.ReportMetric(peaks[9], "late-MB")
	b.ReportMetric(slices.Max(peaks[:]), "most-MB")
}

func BenchmarkMemoryOverTenMinutes(b *testing.B) {
	d := open(b, "open", "l0-regression", "--speed", "unlimited", explainingPlots("eigenvalues,residuals"))
	watchMemory(b, d, 600, func(int) { time.Sleep(time.Second) })
}

func BenchmarkMemoryOver500Switches(b *testing.B) {
	d, all := open(b), scenarios.All()
	watchMemory(b, d, 500, func(i int) {
		next := (i + 1) % len(all)
		d.do("sleep", "0.1", "mousemove", "120", "12", "click", "1",
			"sleep", "0.1", "mousemove", "150", fmt.Sprint(menuTop+next*menuPitch), "sleep", "0.05", "click", "1")
		d.waitFor(all[next].Title, func() bool {
			return strings.Contains(d.do("getwindowname", d.window), all[next].Title)
		})
	})
}

// Where the items of the Scenario menu lie.
const menuTop, menuPitch = 37, 32
