package labfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

// A plan is the TOML form of a study.
type plan struct {
	Iterations int                 `toml:"iterations,omitempty"`
	Warm       bool                `toml:"warm,omitempty"`
	Together   []string            `toml:"together,omitempty"`
	X          *axis               `toml:"x,omitempty"`
	Y          *axis               `toml:"y,omitempty"`
	Follows    map[string][]string `toml:"follows,omitempty"`
	Base       run                 `toml:"base"`
	Entries    []run               `toml:"entries,omitempty"`
	Lead       *run                `toml:"lead,omitempty"`
	Members    []member            `toml:"instances,omitempty"`
}

type axis struct {
	Key    string `toml:"key"`
	Values []any  `toml:"values"`
}

// A member has only those arrays that differ from the experiment's. Shared names the rest.
type member struct {
	Name       string   `toml:"name"`
	Error      string   `toml:"error,omitempty"`
	Iterations int      `toml:"iterations,omitempty"`
	Shared     []string `toml:"shared,omitempty"`
	Run        *run     `toml:"run,omitempty"`
	inputs
}

func (f *File) plan() *plan {
	s := f.Study
	if s == nil {
		return nil
	}
	p := &plan{Iterations: s.Limit, X: axisOf(s.X), Y: axisOf(s.Y), Follows: s.Follows, Base: runOf(s.Base)}
	for _, e := range s.Entries {
		p.Entries = append(p.Entries, runOf(e))
	}
	if family := s.Family; family != nil {
		lead := runOf(family.Lead)
		p.Lead, p.Warm, p.Together = &lead, family.Warm, family.Together
		for _, m := range family.Resolved(context.Background()) {
			p.Members = append(p.Members, f.memberOf(m))
		}
	}
	return p
}

func axisOf(a study.Axis) *axis {
	if a.Key == "" {
		return nil
	}
	saved := &axis{Key: a.Key}
	for _, value := range a.Values {
		saved.Values = append(saved.Values, valueOf(a.Param, value))
	}
	return saved
}

func (f *File) memberOf(m study.Member) member {
	saved := member{Name: m.Name}
	if m.Err != nil {
		saved.Error = m.Err.Error()
		return saved
	}
	own, r := scenarios.Data{}, runOf(m.Experiment)
	for _, name := range slices.Sorted(maps.Keys(m.Data)) {
		if common := f.Data[name]; common != nil && mat.Equal(common, m.Data[name]) {
			saved.Shared = append(saved.Shared, name)
		} else {
			own[name] = m.Data[name]
		}
	}
	saved.Run, saved.Iterations, saved.inputs = &r, m.Iterations, inputsOf(own, m.Origin)
	return saved
}

func (p *plan) read(shared scenarios.Setup) (*study.Plan, error) {
	if p == nil {
		return nil, nil
	}
	if len(p.Entries) > study.MaxRunners+2 || len(p.Members) > study.MaxMembers || p.Iterations < 0 {
		return nil, errors.New("it has too many runs or instances, or a negative limit")
	}
	base, err := p.Base.record(shared, End{})
	if err != nil {
		return nil, err
	}
	s := &study.Plan{Base: base.Experiment, Limit: p.Iterations, Follows: p.Follows}
	for _, r := range p.Entries {
		entry, err := r.record(shared, End{})
		if err != nil {
			return nil, err
		}
		s.Entries = append(s.Entries, entry.Experiment)
	}
	var errX, errY error
	s.X, errX = p.X.read(s.Base)
	s.Y, errY = p.Y.read(s.Base)
	s.Family, err = p.readFamily(shared)
	if err = cmp.Or(errX, errY, err); err == nil && s.Family == nil && s.Entries == nil && !s.IsMap() {
		err = errors.New("it has no entries, no axis and no instances")
	}
	return s, err
}

func (a *axis) read(e scenarios.Experiment) (study.Axis, error) {
	if a == nil {
		return study.Axis{}, nil
	}
	p, found := e.Settings.Param(a.Key)
	if !found {
		p, found = e.Problem.Param(a.Key)
	}
	if !found || len(a.Values) == 0 || len(a.Values) > 1000 {
		return study.Axis{}, fmt.Errorf("the axis %q is of no setting, or lacks 1 to 1,000 values", a.Key)
	}
	read := study.Axis{Param: p}
	for _, text := range a.Values {
		value, err := p.Parse(fmt.Sprint(text))
		if err != nil {
			return read, err
		}
		read.Values = append(read.Values, value)
	}
	return read, nil
}

func (p *plan) readFamily(shared scenarios.Setup) (*study.Family, error) {
	if p.Lead == nil {
		return nil, nil
	}
	lead, err := p.Lead.record(shared, End{})
	if err != nil {
		return nil, err
	}
	members := make([]study.Member, len(p.Members))
	for i, m := range p.Members {
		members[i].Name = m.Name
		members[i].Experiment, members[i].Err = m.read(shared)
	}
	family, err := study.NewFamily(members)
	if err == nil {
		family.Lead, family.Warm, family.Together = lead.Experiment, p.Warm, p.Together
	}
	return family, err
}

func (m member) read(shared scenarios.Setup) (scenarios.Experiment, error) {
	if m.Run == nil {
		return scenarios.Experiment{}, errors.New(cmp.Or(m.Error, "it has no run"))
	}
	setup, err := m.setup(shared.Scenario)
	if err != nil {
		return scenarios.Experiment{}, err
	}
	for _, name := range m.Shared {
		if setup.Data[name] = shared.Data[name]; setup.Data[name] == nil {
			return scenarios.Experiment{}, fmt.Errorf("the experiment has no data %s to share", name)
		}
	}
	r, err := m.Run.record(setup, End{})
	r.Iterations = cmp.Or(max(m.Iterations, 0), r.Iterations)
	return r.Experiment, err
}
