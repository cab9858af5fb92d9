package model

import (
	"maps"
	"slices"
	"sync"

	"admmlab/engine"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/loop"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file compiles the lines between repeat and end. The sliders are constants of a loop, as γ is of a model, so
// whatever does not depend on the iterate is worked out here, once for each setting of them.

// A Method is a text's loop. It is safe for concurrent use.
type Method struct {
	*loop.Layout
	// First is the loop where the text puts the sliders.
	First *loop.Loop
	// Lines are its own in the user's words, and Uses says which sliders they rest on.
	Lines []string
	Uses  map[string]bool

	source *Source
	shapes *shapes
	mutex  sync.Mutex
	recent []compiledLoop
}

// A Setting has the values of the [Sliders], in their order.
type Setting [5]float64

type compiledLoop struct {
	Setting
	*loop.Loop
}

func (s *Source) compileMethod() (*Method, error) {
	m, setting := &Method{source: s, Uses: map[string]bool{}}, Setting{1, 1, 1, 1, 1}
	for i, name := range Sliders {
		if start, isGiven := s.Starts[name]; isGiven {
			setting[i] = start
		}
		m.Uses[name] = s.outline.isSlider(name) && s.outline.loopUses(name)
	}
	for _, l := range s.outline.lines {
		from := l.targets[0].Pos
		target := s.cite(from, l.value.Pos)
		if len(l.targets) > 1 {
			target = "[" + target
		}
		m.Lines = append(m.Lines, target+" "+s.cite(l.value.Pos, l.value.EndPos))
	}
	if err := m.findShapes(setting); err != nil {
		return nil, err
	}
	first, err := m.At(setting)
	if err == nil {
		m.Layout, m.First = first.Layout, first
	}
	return m, err
}

// At returns the loop at a setting of the sliders. The error is an [experiment.TextError].
func (m *Method) At(setting Setting) (*loop.Loop, error) {
	const remembered = 2
	for i, name := range Sliders {
		if !m.Uses[name] && name != gamma {
			setting[i] = 1
		}
	}
	m.mutex.Lock()
	recent := m.recent
	m.mutex.Unlock()
	if i := slices.IndexFunc(recent, func(known compiledLoop) bool { return known.Setting == setting }); i >= 0 {
		return recent[i].Loop, nil
	}
	c, err := m.newLoopCompiler(setting)
	if err != nil {
		return nil, err
	}
	if fault := catch(c.compiler, func(*compiler) { c.compileLoop() }); fault != nil {
		return nil, fault.Err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.recent = append(slices.Clone(m.recent[max(len(m.recent)+1-remembered, 0):]), compiledLoop{setting, c.loop})
	return c.loop, nil
}

// A loopCompiler goes through the lines once. The builder's unknowns are the slots of the loop's memory.
type loopCompiler struct {
	*compiler
	*shapes
	problem *Model
	loop    *loop.Loop
	// isSketch says that only the shapes are wanted.
	isSketch bool

	names      []string                 // that are assigned, the variables first
	kept       map[string]loop.Register // between iterations
	isAssigned map[string]bool          // so far in the iteration
	isCarried  map[string]bool
	made       []made
}

// made is what an assignment has.
type made struct {
	name string
	at   syntax.Position
	loop.Register
	// isUnlisted marks a constant matrix, which is given no slots.
	isUnlisted bool
}

func (m *Method) newLoopCompiler(setting Setting) (*loopCompiler, error) {
	s := m.source
	problem, err := s.WithGamma(setting[slices.Index(Sliders, gamma)])
	if err != nil {
		return nil, err
	}
	c := &loopCompiler{
		compiler: s.newCompiler(problem.Gamma), shapes: m.shapes, problem: problem,
		loop: &loop.Loop{Layout: &loop.Layout{}},
		kept: map[string]loop.Register{}, isAssigned: map[string]bool{}, isCarried: map[string]bool{},
	}
	c.IsOfAMethod, c.FollowsMATLAB, c.Unknowns = true, s.followsMATLAB || !s.hasDoubt, loop.Counter+1
	c.dialect, c.intercept = c, c.ownAtom
	maps.Copy(c.values, problem.constants)
	for i, name := range Sliders {
		if c.isSlider(name) {
			c.set(name, array.Number(setting[i]))
		}
	}
	for _, v := range problem.Variables {
		c.names = append(c.names, v.Name)
	}
	for _, l := range c.lines {
		c.names = append(c.names, slices.DeleteFunc(namesOf(l.targets), func(name string) bool {
			return slices.Contains(c.names, name)
		})...)
	}
	return c, nil
}

// set forgets whatever was worked out from the name's last value.
func (c *loopCompiler) set(name string, v array.Value) {
	wasConstant := c.values[name] != nil && c.values[name].IsConstant()
	maps.DeleteFunc(c.values, func(other string, known *array.Value) bool {
		switch {
		case known == nil:
			return true
		case c.assigns(other) || c.isSlider(other) || c.problem.constants[other] != nil:
			return false
		}
		return !known.IsConstant() || wasConstant && c.usesAny(&syntax.Atom{Name: other}, []string{name})
	})
	c.values[name] = &v
}

func (c *loopCompiler) compileLoop() {
	starts := c.findStarts()
	c.loop.Start = []float64{1}
	for _, name := range c.names {
		c.keep(name, starts)
	}
	c.loop.Values = c.Unknowns
	var results []loop.Register
	for _, sketched := range c.results {
		if results = append(results, loop.Register{}); !c.isSketch && !sketched.isUnlisted {
			results[len(results)-1] = c.register(sketched.Height, sketched.Width)
		}
	}
	c.loop.Shared = c.Unknowns
	for _, l := range c.lines {
		c.compileLine(l, results)
	}
	c.register(0, 0)
	if c.loop.Slots = c.Unknowns; !c.isSketch {
		c.finishLayout()
	}
}

// findStarts returns the value of each name that has one before the first iteration.
func (c *loopCompiler) findStarts() map[string]array.Value {
	starts, output := map[string]array.Value{}, c.problem.Output(nil, c.problem.GivenStart)
	take := func(name string, v array.Value) {
		if !v.IsConstant() || !tape.IsFinite(v.Offsets()...) {
			c.Refuse("a start must be made of finite numbers")
		}
		starts[name], c.isAssigned[name] = v, true
		c.set(name, v)
	}
	for _, v := range c.problem.Variables {
		take(v.Name, array.Constant(v.Width, v.Of(output)))
	}
	for _, name := range c.names[len(c.problem.Variables):] {
		if c.isSlider(name) || c.definitions[name] != nil || c.options.Data[name] != nil {
			c.isAssigned[name] = true
			take(name, c.lookUp(&syntax.Atom{Pos: c.loopAt, Name: name}))
		}
	}
	for _, r := range c.ownStarts {
		target, value := r.Assignment()
		if c.At = r.Pos; target.Arguments != nil {
			c.Refuse("a start gives all of %s its value", target.Name)
		}
		take(target.Name, c.evaluate(value))
	}
	clear(c.isAssigned)
	return starts
}

// keep gives a name its slots between iterations, if it needs any and its shape is known.
func (c *loopCompiler) keep(name string, starts map[string]array.Value) {
	start, hasStart := starts[name]
	c.set(name, start)
	if delete(c.values, name); hasStart && c.of[name].Len() == 0 {
		c.begin(name, start, c.isVariable(name))
	}
	shape := c.of[name]
	if shape.Len() == 0 || !c.isSketch && !c.carried[name] && !c.isVariable(name) {
		return
	}
	if hasStart && start.Len() != shape.Len() && slices.Min(start.Offsets()) != slices.Max(start.Offsets()) {
		c.RefuseShape("at these settings, %s starts in another shape", name)
	}
	c.kept[name] = c.register(shape.Height, shape.Width)
	for i := range shape.Len() {
		if c.loop.Start = append(c.loop.Start, 0); hasStart {
			c.loop.Start[len(c.loop.Start)-1] = start.Offset(min(i, start.Len()-1))
		}
	}
	c.set(name, c.kept[name].Value())
}

// ownAtom notes the names that are carried, and knows k and the method's functions.
func (c *loopCompiler) ownAtom(a *syntax.Atom) (_ array.Value, isTaken bool) {
	name := c.variableOf(a.Name)
	switch {
	case c.assigns(name):
		c.isCarried[name] = c.isCarried[name] || !c.isAssigned[name]
		if c.values[name] == nil && c.loop.Start == nil && !c.isAssigned[name] {
			c.Refuse("%s has no start yet", name)
		} else if c.values[name] == nil && c.loop.Start != nil {
			panic(unknownShape{})
		}
	case c.isCounter(name) && a.Arguments == nil:
		return loop.Register{First: loop.Counter, Height: 1, Width: 1}.Value(), true
	case c.methodFunction(a) != nil:
		return c.call(c.methodFunction(a), a), true
	}
	return c.drawn(a)
}

// A draw is random data that stand in a problem's formulas, with no name of their own.
type draw struct {
	call  *syntax.Atom
	value array.Value
}

// drawn gives a call the problem's data, if it is one of those calls or a copy of one.
func (c *loopCompiler) drawn(a *syntax.Atom) (_ array.Value, isTaken bool) {
	areAlike := func(u, v *syntax.Range) bool { return c.quote(u.Pos, u.EndPos) == c.quote(v.Pos, v.EndPos) }
	i := slices.IndexFunc(c.problem.draws, func(d draw) bool { return d.call == a })
	if i < 0 {
		i = slices.IndexFunc(c.problem.draws, func(d draw) bool {
			return d.call.Name == a.Name && slices.EqualFunc(d.call.Arguments, a.Arguments, areAlike)
		})
	}
	if i < 0 {
		return array.Value{}, false
	}
	return c.problem.draws[i].value, true
}

func (c *loopCompiler) compileLine(l line, results []loop.Register) {
	var value array.Value
	isKnown := c.knows(func() { value = c.evaluateFor(l) })
	for _, target := range l.targets {
		c.At = target.Pos
		own := value
		switch {
		case !isKnown:
			c.assignUnknown(target.Name)
			continue
		case len(l.targets) > 1:
			own, value = c.takeFirst(value, target.Name)
		}
		c.assign(target, own, results)
	}
}

// evaluateFor returns the new value of a line's target, or those of its targets one after another.
func (c *loopCompiler) evaluateFor(l line) array.Value {
	target, call := l.targets[0], l.value.Named()
	if c.At = target.Pos; len(l.targets) > 1 && (call == nil || call.Name != "argmin" || call.Arguments == nil ||
		!slices.Equal(namesOf(call.Arguments[0].Names()), namesOf(l.targets))) {
		c.Refuse(`only argmin gives several values, as in "[x s] = argmin([x s], …)"`)
	}
	c.Definition = target.Name
	value := c.evaluate(l.value)
	if c.At = target.Pos; target.Arguments == nil {
		return value
	}
	whole := c.evaluate(syntax.Bare(target))
	numbered := c.Filled(whole.Height, whole.Width, func(i, j int) float64 { return float64(i*whole.Width + j) })
	part := c.index(numbered, target)
	if !value.IsNumber() && !haveOneShape(part, value) {
		c.RefuseShape("the shapes do not match: this part of %s is %v, but its value is %v", target.Name, part, value)
	}
	from := slices.Clone(numbered.Offsets())
	for k, place := range part.Offsets() {
		from[int(place)] = float64(whole.Len() + min(k, value.Len()-1))
	}
	return c.Gather(c.Stack(whole, value), whole.Height, whole.Width, func(i, j int) int {
		return int(from[i*whole.Width+j])
	})
}

// takeFirst parts a variable's entries from those that follow them.
func (c *loopCompiler) takeFirst(values array.Value, name string) (first, rest array.Value) {
	all, shape := c.held(values), c.of[name]
	shape.First = all.First
	return shape.Value(),
		loop.Register{First: all.First + shape.Len(), Height: all.Len() - shape.Len(), Width: 1}.Value()
}

func (c *loopCompiler) assign(target *syntax.Atom, value array.Value, results []loop.Register) {
	name, shape := target.Name, c.of[target.Name]
	if c.isVariable(name) {
		if !haveOneShape(shape.Value(), value) {
			c.RefuseShape("the shapes do not match: %s is declared as %v, but this is %v", name, shape.Value(), value)
		}
		value = value.As(shape.Height, shape.Width)
	}
	m := made{name: name, at: target.Pos, Register: loop.Register{Height: value.Height, Width: value.Width}}
	if c.isSketch {
		m.isUnlisted = value.IsConstant() && value.IsMatrix() && c.kept[name].Len() == 0
	} else {
		sketched := c.results[len(c.made)]
		if !haveOneShape(sketched.Value(), value) {
			c.RefuseShape("at these settings %s is %v, and at the text's own it is %v", name, value, sketched.Value())
		}
		m.isUnlisted, m.First = sketched.isUnlisted, results[len(c.made)].First
	}
	if c.isSketch && !m.isUnlisted {
		m.Register = c.register(value.Height, value.Width)
	}
	if !m.isUnlisted {
		c.emit(loop.Store(m.Register, value.Affine))
		if !value.IsConstant() {
			value = value.With(m.Value().Affine)
		}
	}
	c.made, c.isAssigned[name] = append(c.made, m), true
	c.set(name, value)
}

func (c *loopCompiler) finishLayout() {
	layout, results := c.loop.Layout, map[string]loop.Register{}
	for _, m := range c.made {
		if !m.isUnlisted {
			results[m.name] = m.Register
			layout.Assignments = append(layout.Assignments,
				engine.Assignment{
					Name: m.name, Line: m.at.Line, First: m.First - layout.Values, Rows: m.Height,
					Cols: m.Width,
				})
		}
	}
	moving := c.namesThatMove()
	for _, name := range c.names {
		if kept := c.kept[name]; kept.Len() > 0 {
			layout.Names = append(layout.Names, loop.Name{
				Name: name, Kept: kept.First, Result: results[name].First, Len: kept.Len(),
				IsCarried: c.carried[name], IsSchedule: !slices.Contains(moving, name),
			})
		}
	}
}

// namesThatMove returns the variables, and every name that depends on them or is more than one number.
func (c *loopCompiler) namesThatMove() []string {
	moving := slices.DeleteFunc(slices.Clone(c.names), func(name string) bool {
		return !c.isVariable(name) && c.kept[name].Len() <= 1
	})
	for count := 0; count < len(moving); {
		count = len(moving)
		for _, l := range c.lines {
			if name := l.targets[0].Name; !slices.Contains(moving, name) && c.usesAny(l.value, moving) {
				moving = append(moving, name)
			}
		}
	}
	return moving
}

// register returns new slots, after those of any operations that are still to be worked out.
func (c *loopCompiler) register(height, width int) loop.Register {
	c.Reserve(height, width)
	operations, first := c.Settle(height * width)
	for _, o := range operations {
		instruction := loop.Apply(o)
		instruction.Line = o.At.Line
		c.loop.Instructions = append(c.loop.Instructions, instruction)
	}
	return loop.Register{First: first, Height: height, Width: width}
}

// emit refuses an instruction that would keep a run from being cancelled.
func (c *loopCompiler) emit(instruction loop.Instruction) {
	const mostWork = 2e9
	if instruction.Work > mostWork {
		c.Refuse("this is too large: it takes over %g billion multiplications in each iteration", mostWork/1e9)
	}
	c.register(0, 0)
	instruction.Line = c.At.Line
	c.loop.Instructions = append(c.loop.Instructions, instruction)
}

// held returns the register that has a value, which is a new one unless the value is a name's.
func (c *loopCompiler) held(v array.Value) loop.Register {
	if v.Sparse == nil && v.Constant == nil && len(v.Parts) == 1 && v.Parts[0].Map == nil && v.Parts[0].Weight == 1 {
		return loop.Register{First: v.Parts[0].First, Height: v.Height, Width: v.Width}
	}
	r := c.register(v.Height, v.Width)
	c.emit(loop.Store(r, v.Affine))
	return r
}
