package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
	"admmlab/engine/speedup"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// MaxMembers is the most instances in a family.
const MaxMembers = 2000

// A Member is one instance of a family: its own experiment, or why it has none.
type Member struct {
	Name string
	scenarios.Experiment
	Err error
	// Path is that of its file, if it has just been read from one.
	Path string
}

// A Family is one more axis of a study: problems that every run is repeated on. It is safe for concurrent use.
type Family struct {
	Members []Member
	// Lead is an experiment on one of the problems. A study varies it, and each member is varied in the same way.
	Lead scenarios.Experiment
	// Warm starts each member where the one before it ended.
	Warm bool
	// Together are the keys that all members take from a study, once it has moved any of them.
	Together []string

	sharing   *parallel.Sharing
	instances []parallel.Once[prepared]
}

// NewFamily returns an error if no member can be run.
func NewFamily(members []Member) (*Family, error) {
	first := slices.IndexFunc(members, func(m Member) bool { return m.Err == nil })
	switch {
	case len(members) == 0:
		return nil, errors.New("the family has no instances")
	case first < 0:
		return nil, fmt.Errorf("no instance can be run; %s: %w", members[0].Name, members[0].Err)
	}
	return &Family{
		Members: members, Lead: members[first].Experiment,
		sharing: &parallel.Sharing{}, instances: make([]parallel.Once[prepared], len(members)),
	}, nil
}

// alone makes a family of one problem, which is already prepared.
func alone(e scenarios.Experiment, instance *scenarios.Instance) *Family {
	f, _ := NewFamily([]Member{{Experiment: e}})
	_, _ = f.instances[0].Get(func() (*prepared, error) { return &prepared{Experiment: e, instance: instance}, nil })
	return f
}

// OverSeeds returns an experiment on the problems that its generator makes from a range of seeds.
func OverSeeds(e scenarios.Experiment, first, last int) (*Family, error) {
	switch _, isRandom := e.Problem.Param("seed"); {
	case !isRandom:
		return nil, fmt.Errorf("nothing in %s is random, so it has no seed to vary", e.Scenario.ID)
	case !e.Generated():
		return nil, errors.New("your data replace the generator, so there is no seed to vary")
	case last < first || last-first >= MaxMembers || last-first < 0:
		return nil, fmt.Errorf("the seeds must run upwards, and number at most %d", MaxMembers)
	}
	members := make([]Member, last-first+1)
	for i := range members {
		members[i].Name = "seed " + strconv.Itoa(first+i)
		members[i].Experiment, members[i].Err = e.WithProblem("seed", float64(first+i))
	}
	f, err := NewFamily(members)
	if err == nil {
		f.Lead = e
	}
	return f, err
}

// LedBy returns the same family with another lead.
func (f *Family) LedBy(e scenarios.Experiment) *Family {
	led := *f
	led.Lead = e
	return &led
}

// Is reports whether two families, of which either may be nil, have the same members.
func (f *Family) Is(other *Family) bool {
	return f == other || f != nil && other != nil && f.sharing == other.sharing
}

// Under returns a member's experiment, varied as e is from the lead.
func (f *Family) Under(e scenarios.Experiment, member int) (own scenarios.Experiment, err error) {
	own, lead := f.Members[member].Experiment, f.Lead
	if err := f.Members[member].Err; err != nil {
		return own, err
	}
	if e.Solver != lead.Solver {
		if lead, err = lead.WithSolver(e.Solver); err != nil {
			return own, err
		}
	}
	moved := f.movesBetween(lead.Settings, e.Settings)
	if own.Solver != e.Solver && (moved != nil || e.Solver != f.Lead.Solver) {
		if own, err = own.WithSolver(e.Solver); err != nil {
			return own, err
		}
	}
	own.Settings, err = own.Settings.Taking(e.Settings, withOpenChoices(own.Settings, moved)...)
	for _, p := range lead.Problem.Differences(e.Problem) {
		if err == nil && p.Key != "seed" {
			own, err = own.WithProblem(p.Key, e.Problem.Get(p.Key))
		}
	}
	own.Changes = e.Changes
	return own, err
}

// withOpenChoices adds to some keys, if any is a choice, those that are left to the lab.
// It would otherwise choose them anew to suit that one, and so run another method than the study's.
func withOpenChoices(s engine.Settings, keys []string) []string {
	isChoice := func(key string) bool { p, _ := s.Param(key); return p.Choices != nil }
	for _, p := range s.Params() {
		if isChoice(p.Key) && s.Text(p.Key) == speedup.Auto && slices.ContainsFunc(keys, isChoice) {
			keys = append(keys, p.Key)
		}
	}
	return keys
}

func (f *Family) movesBetween(from, to engine.Settings) (keys []string) {
	for _, p := range to.Params() {
		if from.Get(p.Key) != to.Get(p.Key) || p.Unit != "" && from.Text(p.Key) != to.Text(p.Key) {
			keys = append(keys, p.Key)
		}
	}
	if slices.ContainsFunc(keys, func(key string) bool { return slices.Contains(f.Together, key) }) {
		keys = append(keys, f.Together...)
	}
	return keys
}

// Prepared returns a member's experiment, as Under does, with its problem.
func (f *Family) Prepared(
	ctx context.Context, e scenarios.Experiment, member int,
) (scenarios.Experiment, *scenarios.Instance, error) {
	own, err := f.Under(e, member)
	if err != nil {
		return own, nil, err
	}
	if !own.SameProblem(f.Members[member].Experiment) { // as when a map varies the generator
		instance, err := own.Prepare(ctx, nil)
		return own, instance, err
	}
	known, err := f.instances[member].Get(func() (*prepared, error) {
		shared := ctx
		if len(own.Data) > 0 { // generated problems have nothing in common
			shared = f.sharing.In(ctx)
		}
		instance, fault := own.Prepare(shared, nil)
		return &prepared{own, instance, fault}, ctx.Err()
	})
	if err != nil {
		return own, nil, err
	}
	return own, known.instance, known.err
}

// First returns the first member whose problem can be made.
func (f *Family) First(ctx context.Context) (Member, error) {
	var first error
	for i, m := range f.Members {
		_, _, err := f.Prepared(ctx, f.Lead, i)
		if err == nil || ctx.Err() != nil {
			return m, err
		}
		first = cmp.Or(first, fmt.Errorf("no instance can be run; %s: %w", m.Name, err))
	}
	return Member{}, first
}

// all returns the places of the members.
func (f *Family) all() []int { return linalg.Places(len(f.Members)) }

// solveMember allows the member's own limit, if the job has none.
func (f *Family) solveMember(ctx context.Context, e scenarios.Experiment, i int, j job) (Outcome, *engine.Snapshot) {
	own, instance, err := f.Prepared(ctx, e, i)
	if err == nil && j.from != nil {
		err = canFollow(own, instance, j.from)
	}
	if err != nil {
		return Outcome{Name: f.Members[i].Name, Settings: own.Settings, Refusal: err}, nil
	}
	j.Iterations = cmp.Or(j.Iterations, min(own.Iterations, cmp.Or(instance.WorthIterating, own.Iterations)))
	o, end := solve(ctx, own, instance, j)
	o.Name = f.Members[i].Name
	return o, end
}

// ErrNoWarmStart is the refusal of a warm start by a scenario that takes none.
var ErrNoWarmStart = errors.New("only the scenario qp takes a warm start")

func canFollow(e scenarios.Experiment, instance *scenarios.Instance, last *engine.Snapshot) error {
	if _, isWarm := instance.WarmTask(e.Solver, nil, nil); !isWarm {
		return ErrNoWarmStart
	}
	q, l := e.Data.Vector("q"), e.Data.Vector("l")
	if q != nil && (len(q) != len(last.X) || len(l) != len(last.Multiplier)) {
		return errors.New("it cannot start from the last answer, which is of another size")
	}
	return nil
}

// inTurn runs some members on one core, and ends early once told that it has seen enough.
func (f *Family) inTurn(
	ctx context.Context, e scenarios.Experiment, members []int, j job, isEnough func(Outcome) bool,
) (outcomes []Outcome) {
	for _, i := range members {
		o, end := f.solveMember(ctx, e, i, j)
		if f.Warm && end != nil && o.Status != engine.Diverged && o.Status != engine.Stalled {
			j.from = end
		}
		if outcomes = append(outcomes, o); ctx.Err() != nil || isEnough != nil && isEnough(o) {
			break
		}
	}
	return outcomes
}

// Run runs an experiment on every member, for at most the limit or else each member's own, and works out each answer.
// It calls done, from any goroutine, as each ends. The only error is the context's.
func (f *Family) Run(ctx context.Context, e scenarios.Experiment, limit int, done func()) (Outcome, error) {
	j := job{Budget: experiment.Budget{Iterations: limit}, assesses: true, keepsTrend: true}
	outcomes, err := f.runAll(ctx, e, f.all(), j, done)
	return summed(outcomes), err
}

func (f *Family) runAll(
	ctx context.Context, e scenarios.Experiment, members []int, j job, done func(),
) ([]Outcome, error) {
	if f.Warm {
		return f.inTurn(ctx, e, members, j, func(Outcome) bool { done(); return false }), ctx.Err()
	}
	outcomes := make([]Outcome, len(members))
	err := parallel.Each(ctx, len(members), func(i int) {
		outcomes[i], _ = f.solveMember(ctx, e, members[i], j)
		done()
	})
	return outcomes, err
}

// A FamilyRun is one entry of a race, run on a whole family.
type FamilyRun struct {
	scenarios.Experiment
	Label   string
	Outcome Outcome
}

// Race is Run for several experiments. It calls publish as each is complete.
func (f *Family) Race(
	ctx context.Context, entries []scenarios.Experiment, limit int, done func(), publish func([]FamilyRun),
) error {
	resolved, runs := slices.Clone(entries), []FamilyRun{}
	for i, e := range entries {
		resolved[i].Settings = f.resolved(ctx, e)
	}
	for i, e := range entries {
		o, err := f.Run(ctx, e, limit, done)
		if err != nil {
			return err
		}
		runs = append(slices.Clip(runs), FamilyRun{e, cmp.Or(Label(resolved[i], resolved...), e.Solver.Name), o})
		publish(runs)
	}
	return nil
}

// resolved returns an experiment's settings as they are on the first member that can be run.
func (f *Family) resolved(ctx context.Context, e scenarios.Experiment) engine.Settings {
	for i := range f.Members {
		if _, instance, err := f.Prepared(ctx, e, i); err == nil {
			s, _ := instance.Task(e.Solver).Resolve(e.Settings)
			return s
		}
	}
	return e.Settings
}

// Resolved returns the members with their settings as plain numbers, and with the lab's choices made.
func (f *Family) Resolved(ctx context.Context) []Member {
	members := slices.Clone(f.Members)
	for i := range members {
		own, instance, err := f.Prepared(ctx, f.Lead, i)
		if err == nil {
			members[i].Settings, err = instance.Task(own.Solver).Resolve(own.Settings)
		}
		members[i].Err = err
	}
	return members
}
