package state

import (
	"admmlab/ui/internal/launch"
)

// A Document is the user's work: which experiment is open, the text in the editor, the file that they are saved to,
// and what Undo brings back. Every other experiment comes in through it, so that it can keep what that replaces.
type Document struct {
	run  *LiveRun
	note *Note

	path    string  // where Save writes; empty until there is such a file
	replay  *replay // that is under way, or nil
	loading *load   // the experiment on its way in, or nil
	drag    drag
	history undoList
	texts
	news News // since the last poll
}

func newDocument(run *LiveRun, note *Note, plan launch.Plan) *Document {
	d := &Document{run: run, note: note, path: plan.Path}
	d.onDisk, d.supplied = map[string]string{}, map[string]bool{}
	run.remember = d.history.remember
	file := plan.Saved
	file.Experiment = plan.Experiment
	d.replaceText(draftOf(&file))
	d.takeTexts(&file, plan.Path)
	d.restorePins(file.Pins)
	d.takeStudy(file.Study)
	if plan.Replays {
		d.beginReplay(&file, true)
	}
	return d
}

func (d *Document) poll() (news News) {
	d.followReplay()
	d.retraceWaiting()
	news, d.news = d.news, News{}
	return news
}

func (d *Document) isSettled() bool {
	return d.loading == nil && d.replay == nil && len(d.history.waiting) == 0 && d.news == News{}
}
