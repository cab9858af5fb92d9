package files

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"admmlab/ui/internal/export"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// A target is something that can be written to a file.
type target struct {
	label, stem string
	formats     []string
	write       func(path string)
}

// saver asks what to write, and where. Fyne's own dialog would empty the chosen file at once, whatever came of
// the writing.
type saver struct {
	*widgets.Dialog
	what, format *widget.Select
	folder, name *widgets.Entry
	targets      []target
}

func (f *Files) askWhere(title string, targets ...target) {
	s := &saver{folder: widgets.NewEntry(), name: widgets.NewEntry(), targets: targets}
	s.format = widgets.NewChoice(func(int) {})
	s.what = widgets.NewChoice(func(i int) {
		formats := targets[i].formats
		widgets.ShowChoice(s.format, formats, formats[max(slices.Index(formats, s.format.Selected), 0)])
		s.name.SetText(targets[i].stem)
	})
	s.what.Options, s.format.PlaceHolder = widgets.Names(targets, func(t target) string { return t.label }), ".toml"
	s.what.SetSelectedIndex(0)
	s.folder.SetText(f.folder())
	browse := widget.NewButton("Choose…", func() { f.chooseFolder(s.folder.SetText) })
	form := container.New(layout.NewFormLayout(),
		widget.NewLabel("What"), s.what,
		widget.NewLabel("Folder"), container.NewBorder(nil, nil, nil, browse, s.folder),
		widget.NewLabel("Name"), container.NewBorder(nil, nil, nil, s.format, s.name))
	s.Dialog = f.dialogs.Show(title, form, fyne.NewSize(50, 0), "Cancel", widgets.Action{Label: "Save", Do: func() {
		s.save(f)
	}})
	s.name.OnSubmitted = func(string) { s.Buttons[1].OnTapped() }
	f.dialogs.Window.Canvas().Focus(s.name)
	s.name.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (s *saver) save(f *Files) {
	t := s.targets[s.what.SelectedIndex()]
	path := cmp.Or(strings.TrimSpace(s.name.Text), t.stem)
	hasItsEnding := func(t target) bool {
		_, err := export.FormatOf(path, t.formats...)
		return err == nil
	}
	switch fitting := slices.DeleteFunc(slices.Clone(s.targets), func(t target) bool { return !hasItsEnding(t) }); {
	case len(fitting) == 1:
		t = fitting[0]
	case !hasItsEnding(t):
		path += s.format.Selected
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.folder.Text, path)
	}
	exists := func(context.Context) (bool, error) {
		_, err := os.Stat(path)
		return err == nil, nil
	}
	state.EnqueueWrite(f.jobs, "Looking for "+filepath.Base(path), exists, func(exists bool) {
		if exists {
			replace := widgets.Action{Label: "Replace it", Do: func() { t.write(path) }}
			f.dialogs.Ask("Replace the file?", path+" already exists.", replace)
		} else {
			t.write(path)
		}
	})
}
