package state

import (
	"time"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/ui/chart"
)

// Studies are what is being found out about the live run in the background: its assessment, a cure, and why it
// behaves as it does.
type Studies struct {
	run        *LiveRun
	assessor   assessor
	cureSearch cureSearch
	explainer  explainer
	reference  referenceSearch
	asking     bool
	reword     bool // the banner is out of date
}

// poll adds to the news what has been found.
func (s *Studies) poll(news *News) {
	assessed := s.assessor.follow(s.run.instance, s.run.frame)
	cured := s.cureSearch.follow(s.run, s.Assessment())
	news.Explained = s.explainer.follow(s.run)
	referred := s.reference.follow(s.run)
	news.Redraw = news.Redraw || assessed || cured || referred
	news.Reword, s.reword = s.reword || assessed || cured || news.Explained, false
}

func (s *Studies) stop() {
	s.assessor.stop()
	s.cureSearch.job.Stop()
	s.explainer.job.Stop()
	s.reference.job.Stop()
}

func (s *Studies) hasNews() bool {
	return s.reword || s.IsExplaining() && s.explainer.job.Ready() || s.reference.job.Ready()
}

// SetAsking holds back all advice and predictions, while a lesson asks the student for one.
func (s *Studies) SetAsking(asking bool) {
	if asking != s.asking {
		s.asking, s.reword = asking, true
	}
}

// IsAsking reports whether a lesson is waiting for a prediction.
func (s *Studies) IsAsking() bool { return s.asking }

// Assessment returns what is known so far of the frame.
func (s *Studies) Assessment() scenarios.Assessment { return s.assessor.Assessment }

// Report puts the frame's verdict into words.
func (s *Studies) Report() scenarios.Report {
	assessment := s.Assessment()
	assessment.Cure = s.cureSearch.cure
	report := s.run.instance.Report(s.run.experiment.Solver, s.run.frame.Snapshot, assessment)
	if assessment.Cure == nil && s.cureSearch.job != nil && assessment.NeedsCure(s.run.frame.Verdict) {
		report.Advice = "Trying cures…"
	}
	if s.asking {
		report.Advice, report.Offer = "", nil
	}
	return report
}

// Chart returns the frame, with all that is known of it, as the plots take it.
func (s *Studies) Chart() chart.Run {
	r := s.run
	return chart.Run{
		Snapshot: r.frame.Snapshot, Ghost: r.frame.Ghost, Later: r.frame.Later, Pins: r.labelledPins(),
		Method: r.Task().Info, View: r.instance.View, Assessment: s.Assessment(),
		Explanation: s.Explanation(), Reference: s.reference.found,
	}
}

// Explanation returns what is known so far of why the run behaves as it does, or nil.
func (s *Studies) Explanation() *experiment.Explanation { return s.explainer.shown }

// IsExplained reports whether the explanation is of the frame, and has all that it will have.
func (s *Studies) IsExplained() bool { return s.explainer.job == nil && s.explainer.refining }

// IsExplaining reports whether the user is waiting for eigenvalues that have yet to be polled.
func (s *Studies) IsExplaining() bool {
	return s.explainer.asked && s.explainer.job != nil && !s.explainer.refining
}

// AwaitExplanation waits for new eigenvalues, so that they can be drawn with the other plots, and reports
// whether they came. It allows them a limit in all, and does not wait if the last ones took longer.
func (s *Studies) AwaitExplanation(limit time.Duration) bool {
	x := &s.explainer
	return s.IsExplaining() && x.latest != nil && x.latestTook < limit && x.job.waitUntil(x.began.Add(limit))
}

// WantExplanation says whether the user is waiting for an explanation. A large run is explained only then.
func (s *Studies) WantExplanation(wanted bool) { s.explainer.asked = wanted }

// WantReference says whether a plot on show needs f*, which is looked for only then.
func (s *Studies) WantReference(wanted bool) { s.reference.wanted = wanted }
