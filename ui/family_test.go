package ui

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/uitest"
)

func TestADroppedFolderIsAFamilyThatIsSavedAndReopened(t *testing.T) {
	b, folder := openLab(t, scenarios.Opening(), 1), t.TempDir()
	for i, name := range []string{"a2.qps", "a10.qps", "broken.qps"} {
		text := fmt.Sprintf("NAME\nROWS\n N c\n E s\nCOLUMNS\n x s 1\n y s 1\nRHS\n r s %d\n"+
			"QUADOBJ\n x x 2\n y y 2\nENDATA\n", 2+2*i)
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text[:len(text)-i/2*60]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	b.files.Open(folder)
	shows := func() bool { return strings.Contains(uitest.Text(b.compare.Content), "2 of 3") }
	b.Until(shows)
	if text := uitest.Text(b.compare.Content); !strings.Contains(text, "broken.qps was not run") {
		t.Errorf("the bad member is not named in\n%s", text)
	}
	b.Document.OpenMember(b.LiveRun.Family(), b.Experiment(), 1)
	if end := b.Until(func() bool { return b.Frame().Finished }); math.Abs(end.Objective-8) > 1e-4 {
		t.Errorf("the second instance ends at %g, want 8", end.Objective)
	}
	path := filepath.Join(t.TempDir(), "family.toml")
	b.files.SaveTo(path)
	b.Settle()
	b.Document.OpenScenario(scenarios.All()[0])
	if b.Settle(); b.LiveRun.Family() != nil || shows() {
		t.Error("the family outlived its problem")
	}
	b.files.Open(path)
	b.Until(shows)

	// The members leave their rule to the lab, and the preset on show has settled it.
	qp := b.Experiment().Scenario
	b.Document.OpenPreset(qp, qp.Presets[len(qp.Presets)-1])
	b.Settle()
	b.compare.Tune()
	var tuning *study.Tuning
	b.Until(func() bool { tuning, _ = b.compare.Tuning(); return tuning != nil })
	if tuning.After == nil || tuning.After.Summary().Converged != 2 {
		t.Errorf("under the preset %s: %s", b.Experiment().Preset().ID, tuning)
	}
}

func TestASavedMapOfAFamilyOpensInItsTab(t *testing.T) {
	b := openLab(t, scenarios.Setup{Scenario: "sparse-recovery"}, 1)
	b.UseFamily(true)
	b.plotAgainstRho()
	b.Until(func() bool { return b.stability.Grid().Cell(0, 0) != nil })
	path, want := filepath.Join(t.TempDir(), "map.toml"), b.stability.Grid()
	b.files.SaveTo(path)
	b.showTab(exploreTab)
	b.UseFamily(false)
	b.Settle()
	b.files.Open(path)
	b.Until(func() bool { return b.stability.Grid() != want && b.stability.Grid().Cell(0, 0) != nil })
	if got := b.stability.Grid(); b.tabs.selected != mapTab || got.Cell(0, 0).Summary() != want.Cell(0, 0).Summary() ||
		len(got.Cell(0, 0).Members) != 20 {
		t.Errorf("its first cell is %+v, want %+v", got.Cell(0, 0).Summary(), want.Cell(0, 0).Summary())
	}
}
