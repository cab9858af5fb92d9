package state

import (
	"cmp"
	"slices"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

// usualSeeds are the instances of a generated problem's family.
const usualSeeds = 20

// family is the problems that a study may be repeated on: a folder's or a saved study's, or else some seeds.
type family struct {
	isOn         bool
	given, seeds *study.Family // either may be nil
}

// findFamily drops a family once the problem on show is none of its own.
func (r *LiveRun) findFamily() {
	e := r.Experiment()
	if f := r.family.given; f != nil {
		i := slices.IndexFunc(f.Members, func(m study.Member) bool { return m.Err == nil && m.SameProblem(e) })
		switch {
		case i >= 0 && len(e.Data) > 0:
			lead := f.Members[i].Experiment
			lead.Settings, _ = r.instance.Task(lead.Solver).Resolve(lead.Settings)
			r.family.given = f.LedBy(lead)
		case i < 0 && !f.Lead.SameProblem(e):
			r.family = family{}
		}
	}
	if f := r.family.seeds; f != nil && f.Lead.Scenario == e.Scenario {
		if same, err := e.WithProblem("seed", f.Lead.Problem.Get("seed")); err == nil && same.SameProblem(f.Lead) {
			return
		}
	}
	r.family.seeds, _ = study.OverSeeds(e, 1, usualSeeds) // nil if nothing is random
}

// FamilySize returns how many instances there are to repeat a study on, or 0.
func (r *LiveRun) FamilySize() int {
	if f := cmp.Or(r.family.given, r.family.seeds); f != nil {
		return len(f.Members)
	}
	return 0
}

// Family returns the one that studies are to be repeated on, or nil.
func (r *LiveRun) Family() *study.Family {
	if !r.family.isOn {
		return nil
	}
	return cmp.Or(r.family.given, r.family.seeds)
}

// UseFamily has studies repeated on the family, if there is one, or made on the problem alone.
func (r *LiveRun) UseFamily(on bool) { r.family.isOn = on }

// OpenFamily plays an experiment on one of a family's problems, and has studies repeated on them all.
func (d *Document) OpenFamily(f *study.Family, e scenarios.Experiment) {
	d.Open(e, nil)
	d.loading.study = &study.Plan{Base: e, Family: f}
}

// OpenMember plays one instance under a study's experiment.
func (d *Document) OpenMember(f *study.Family, e scenarios.Experiment, member int) {
	own, err := f.Under(e, member)
	if err != nil {
		d.note.Refuse(err)
		return
	}
	d.Open(own, &scenarios.Preset{Title: f.Members[member].Name, Notice: "This is " + f.Members[member].Name + "."})
}

// takeStudy announces a study that has come with an experiment. It may be nil.
func (d *Document) takeStudy(plan *study.Plan) {
	if d.news.Study = plan; plan != nil {
		d.run.family.given, d.run.family.isOn = plan.Family, plan.Family != nil
		d.run.findFamily()
	}
}

// IsLocked reports whether Tune is to leave a slider alone.
func (r *LiveRun) IsLocked(key string) bool { return slices.Contains(r.locked, key) }

// Lock has Tune leave a slider alone, or move it again.
func (r *LiveRun) Lock(key string, locked bool) {
	if r.locked = slices.DeleteFunc(r.locked, func(other string) bool { return other == key }); locked {
		r.locked = append(r.locked, key)
	}
}
