package compare

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios/study"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/widgets"
)

// options is the row that says whether studies are over a family, and what Tune may move.
type options struct {
	content fyne.CanvasObject
	run     *state.LiveRun
	family  *widget.Check
	locks   *fyne.Container
	score   *widget.Select
	keys    []string // of the locks
}

var scores = []string{"for the worst", "for the median"}

func newOptions(run *state.LiveRun) *options {
	o := &options{
		run: run, family: widgets.NewCheck("", run.UseFamily), locks: container.NewHBox(),
		score: widgets.NewChoice(func(int) {}),
	}
	o.score.PlaceHolder = scores[1]
	widgets.ShowChoice(o.score, scores, scores[0])
	o.content = container.NewHScroll(container.NewHBox(o.family, layout.NewSpacer(), o.locks, o.score))
	return o
}

func (o *options) tick() {
	widgets.ShowFamilyChoice(o.family, o.run.FamilySize(), o.run.Family() != nil)
	widgets.SetVisible(o.score, o.run.Family() != nil)
	params := study.Tunable(o.run.Settings())
	if keys := widgets.Names(params, func(p engine.Param) string { return p.Key }); !slices.Equal(keys, o.keys) {
		o.keys, o.locks.Objects = keys, nil
		for i, p := range params {
			if i == 0 {
				o.locks.Add(widget.NewLabel("Tune moves"))
			}
			o.locks.Add(widgets.NewCheck(p.Label(), func(moves bool) { o.run.Lock(p.Key, !moves) }))
		}
		o.content.Refresh()
	}
	for i, key := range o.keys {
		o.locks.Objects[i+1].(*widget.Check).SetChecked(!o.run.IsLocked(key))
	}
}

var errAllLocked = errors.New("every slider is locked; tick one for Tune to move")

func (o *options) aim() (study.Aim, error) {
	aim, params := study.Aim{Median: o.score.SelectedIndex() == 1}, study.Tunable(o.run.Settings())
	for _, p := range params {
		if !o.run.IsLocked(p.Key) {
			aim.Vary = append(aim.Vary, p.Key)
		}
	}
	if aim.Vary == nil && len(params) > 0 {
		return aim, errAllLocked
	}
	return aim, nil
}
