package files

import (
	"fmt"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
)

func TestThePreviewRunsASparseTable(t *testing.T) {
	var text strings.Builder
	for i := range 2400 { // the first feature gives the class, and each other occurs once
		fmt.Fprintf(&text, "%d 1:%d %d:1\n", 2*(i%2)-1, i%2*(1+i%3), i+2)
	}
	b := open(t)
	b.drop("words.libsvm", text.String())
	im := b.importer
	if im.Buttons[2].Disabled() || !strings.Contains(im.message.String(), "2,401 other columns are sparse") {
		t.Fatalf("the preview says %q", im.message)
	}
	test.Tap(im.Buttons[2])
	b.Until(func() bool { return b.Experiment().Origin != nil && b.Frame().Finished })
	if report := b.Report().Text(); !strings.Contains(report, "of 2401 columns (feature 1") {
		t.Error(report)
	}
}
