package labfile

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios"
)

// A document is the TOML form of a File. The end is written last, so that a truncated file is noticed.
type document struct {
	Format   int    `toml:"format"`
	Scenario string `toml:"scenario"`
	run
	Pins []pin `toml:"pins,omitempty"`
	inputs
	End *End `toml:"end"`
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

// A pin has the experiment's data, unless it says that it has its own.
type pin struct {
	OwnData bool `toml:"own_data,omitempty"`
	run
	inputs
	End End `toml:"end"`
}

func (f *File) document() document {
	d := document{
		Format: f.format(), Scenario: f.Scenario.ID,
		run: runOf(f.Experiment), inputs: inputsOf(f.Experiment), End: &f.End,
	}
	for _, r := range f.Pins {
		p := pin{run: runOf(r.Experiment), End: r.End, OwnData: !maps.Equal(r.Data, f.Data)}
		if p.OwnData {
			p.inputs = inputsOf(r.Experiment)
		}
		d.Pins = append(d.Pins, p)
	}
	return d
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
			if !p.Added || usesAdditions(e) {
				values[p.Key] = valueOf(p, s.Get(p.Key))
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

func inputsOf(e scenarios.Experiment) inputs {
	in := inputs{Origin: e.Origin, Data: map[string]matrix{}}
	for name, m := range e.Data {
		in.Data[name] = matrixOf(m)
	}
	return in
}

func (d *document) file() (*File, error) {
	shared, err := d.inputs.setup(d.Scenario)
	if err != nil {
		return nil, err
	}
	f := &File{}
	if f.Record, err = d.run.record(shared, *d.End); err != nil {
		return nil, err
	}
	for i, p := range d.Pins {
		setup, r := shared, Record{}
		if p.OwnData {
			setup, err = p.inputs.setup(d.Scenario)
		}
		if err == nil {
			r, err = p.run.record(setup, p.End)
		}
		if err != nil {
			return nil, fmt.Errorf("pin %d: %w", i+1, err)
		}
		f.Pins = append(f.Pins, r)
	}
	return f, nil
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
