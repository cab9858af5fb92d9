package labfile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
)

// A document is the TOML form of a File. The end is written last, so that a truncated file is noticed.
type document struct {
	Format   int    `toml:"format"`
	Version  string `toml:"version,omitempty"`
	Scenario string `toml:"scenario"`
	run
	Pins []pin `toml:"pins,omitempty"`
	inputs
	Draft    *draft  `toml:"draft,omitempty"`
	SetAside []draft `toml:"set_aside,omitempty"`
	Study    *plan   `toml:"study,omitempty"`
	Answer   *matrix `toml:"answer,omitempty"`
	End      *End    `toml:"end"`
}

type run struct {
	Text     string         `toml:"text,multiline,omitempty"`
	Solver   string         `toml:"solver"`
	Changes  []change       `toml:"changes,inline,multiline,omitempty"`
	Settings map[string]any `toml:"settings"`
	Problem  map[string]any `toml:"problem,omitempty"`
}

type change struct {
	Iteration int    `toml:"iteration"`
	Key       string `toml:"key"`
	Value     any    `toml:"value"`
	Joined    bool   `toml:"joined,omitempty"`
}

type inputs struct {
	Origin *scenarios.Origin `toml:"origin,omitempty"`
	Data   map[string]matrix `toml:"data,omitempty"`
}

// ownInputs are those of a pin or a draft, which has the experiment's unless it says otherwise.
type ownInputs struct {
	OwnData bool `toml:"own_data,omitempty"`
	inputs
}

type pin struct {
	run
	ownInputs
	End End `toml:"end"`
}

type draft struct {
	Text string `toml:"text,multiline"`
	ownInputs
}

func (f *File) document() document {
	d := document{
		Format: newestFormat, Version: f.Version, Study: f.plan(), Scenario: f.Scenario.ID,
		run: runOf(f.Experiment), inputs: inputsOf(f.Data, f.Origin), End: &f.End,
	}
	for _, r := range f.Pins {
		d.Pins = append(d.Pins, pin{runOf(r.Experiment), f.ownInputs(r.Data, r.Origin), r.End})
	}
	if own := f.Draft; own != nil {
		d.Draft = &draft{own.Text, f.ownInputs(own.Data, own.Origin)}
	}
	for _, aside := range f.SetAside {
		d.SetAside = append(d.SetAside, draft{aside.Text, f.ownInputs(aside.Data, aside.Origin)})
	}
	if n := len(f.Answer); n > 0 {
		answer := matrixOf(mat.NewDense(n, 1, f.Answer))
		d.Answer = &answer
	}
	return d
}

func (f *File) ownInputs(data scenarios.Data, origin *scenarios.Origin) ownInputs {
	if maps.Equal(data, f.Data) {
		return ownInputs{}
	}
	return ownInputs{true, inputsOf(data, origin)}
}

func valueOf(p engine.Param, value float64) any {
	switch {
	case p.Choices != nil || p.Auto && value == 0:
		return p.Format(value)
	case p.Integer:
		return int64(value)
	}
	return value
}

func runOf(e scenarios.Experiment) run {
	table := func(s engine.Settings) map[string]any {
		values := map[string]any{}
		for _, p := range s.Params() {
			if values[p.Key] = valueOf(p, s.Get(p.Key)); s.Text(p.Key) != p.Format(s.Get(p.Key)) {
				values[p.Key] = s.Text(p.Key) // it counts a unit, as only a family's settings may
			}
		}
		return values
	}
	r := run{Text: e.Text, Solver: e.Solver.ID, Settings: table(e.Settings)}
	if e.Generated() {
		r.Problem = table(e.Problem)
	}
	for _, c := range e.Changes {
		p, _ := e.Settings.Param(c.Key)
		r.Changes = append(r.Changes, change{c.Iteration, c.Key, valueOf(p, c.Value), c.Joined})
	}
	return r
}

func inputsOf(data scenarios.Data, origin *scenarios.Origin) inputs {
	in := inputs{Origin: origin, Data: map[string]matrix{}}
	for name, m := range data {
		in.Data[name] = matrixOf(m)
	}
	return in
}

func (d *document) file() (*File, error) {
	shared, err := d.inputs.setup(d.Scenario)
	if err != nil {
		return nil, err
	}
	if d.Format < 3 && d.Origin != nil {
		d.Origin.Negated = slices.ContainsFunc(d.Origin.Notes, isNoteOfNegation)
	}
	f := &File{Version: d.Version}
	if f.Record, err = d.run.record(shared, *d.End); err != nil {
		return nil, err
	}
	for i, p := range d.Pins {
		var r Record
		setup, err := p.setupOr(shared)
		if err == nil {
			r, err = p.run.record(setup, p.End)
		}
		if err != nil {
			return nil, fmt.Errorf("pin %d: %w", i+1, err)
		}
		f.Pins = append(f.Pins, r)
	}
	if d.Answer != nil {
		answer, err := d.Answer.dense()
		if err != nil {
			return nil, fmt.Errorf("the answer is damaged: %w", err)
		}
		f.Answer = answer.RawMatrix().Data
	}
	if f.Study, err = d.Study.read(shared); err != nil {
		return nil, fmt.Errorf("the study: %w", err)
	}
	return f, d.addDrafts(f, shared)
}

// isNoteOfNegation knows the only trace of a maximisation in format 2.
func isNoteOfNegation(note string) bool {
	return strings.HasSuffix(note, "the program is a maximisation, so its objective was negated")
}

func (d *document) addDrafts(f *File, shared scenarios.Setup) error {
	for _, aside := range d.SetAside {
		setup, err := aside.setupOr(shared)
		if err != nil {
			return fmt.Errorf("a text that was set aside: %w", err)
		}
		f.SetAside = append(f.SetAside, Draft{aside.Text, setup.Data, setup.Origin})
	}
	if d.Draft != nil {
		setup, err := d.Draft.setupOr(shared)
		if err != nil {
			return fmt.Errorf("the draft: %w", err)
		}
		f.Draft = &Draft{d.Draft.Text, setup.Data, setup.Origin}
	}
	return nil
}

func (own ownInputs) setupOr(shared scenarios.Setup) (scenarios.Setup, error) {
	if own.OwnData {
		return own.setup(shared.Scenario)
	}
	return shared, nil
}

func (in inputs) setup(scenario string) (setup scenarios.Setup, err error) {
	setup = scenarios.Setup{Scenario: scenario, Origin: in.Origin, Data: scenarios.Data{}}
	for _, name := range slices.Sorted(maps.Keys(in.Data)) {
		if setup.Data[name], err = in.Data[name].dense(); err != nil {
			return setup, fmt.Errorf("the data %s are damaged: %w", name, err)
		}
	}
	return setup, nil
}

func (r run) record(setup scenarios.Setup, end End) (Record, error) {
	setup.Solver, setup.Text = r.Solver, r.Text
	if r.Solver == "" || end.Iteration < 0 {
		return Record{}, errors.New("a run needs a solver, and an end at iteration 0 or later")
	}
	for _, table := range []map[string]any{r.Settings, r.Problem} {
		for _, key := range slices.Sorted(maps.Keys(table)) {
			setup.Set = append(setup.Set, fmt.Sprint(key, "=", table[key]))
		}
	}
	for _, c := range r.Changes {
		setup.At = append(setup.At, fmt.Sprint(c.Iteration, ":", c.Key, "=", c.Value))
	}
	e, err := setup.Resolve()
	if err == nil {
		err = e.CheckOrigin()
	}
	if err != nil {
		return Record{}, err
	}
	for i, c := range r.Changes {
		e.Changes[i].Joined = c.Joined
	}
	return Record{e, end}, nil
}
