package model

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/syntax"
)

// Options are what a text is compiled with.
type Options struct {
	Data experiment.Data
	Seed uint64
	// From replaces the first entries of the start.
	From []float64
	// ByTerms also splits off the norms, and whatever else keeps the x-update of a convex problem from being a linear
	// system. A text that needs more than vectors, penalties and linear constraints is always split so.
	ByTerms bool
	// isInParts keeps the bounds as they are, for a model that is minimised a part at a time. isByBlocks also keeps the
	// equations that tie blocks together as they were written.
	isInParts, isByBlocks bool
}

// A Source is a text that has been compiled. γ is a constant of a model, so each value of it has a model of its own.
// A Source is safe for concurrent use.
type Source struct {
	// Model is at the γ that the text gives.
	*Model
	// ByBlocks is the same problem, split as the user has asked. It is nil unless the text has blocks.
	ByBlocks *Source
	// Method is nil unless the text has a loop.
	Method *Method
	// Starts are where the text puts the sliders that its method uses.
	Starts map[string]float64

	text                    string
	outline                 *outline
	options                 Options
	followsMATLAB, hasDoubt bool

	mutex  sync.Mutex
	recent []*Model
}

// Compile returns the source of a text. The error is an [experiment.TextError].
//
// A text of vectors, penalties and linear constraints is read with vectors that have no direction. Any other is read as
// MATLAB reads it, unless its shapes then disagree.
func Compile(text string, options Options) (*Source, error) {
	o, err := outlineOf(text)
	if err != nil {
		return nil, err
	}
	s, err := (&Source{text: syntax.Normalised(text), outline: o, options: options}).compiled()
	if err != nil || !o.hasMethod() {
		return s, err
	}
	if fault := catch(s.newCompiler(s.Gamma), s.findSliders); fault != nil {
		return nil, fault.Err
	}
	if o.blocks != nil {
		options.isInParts, options.isByBlocks = true, true
		if s.ByBlocks, err = (&Source{text: s.text, outline: o, options: options}).compiled(); err != nil {
			return nil, err
		}
	}
	if o.lines != nil {
		s.Method, err = s.compileMethod()
	}
	return s, err
}

// findSliders sets the starts.
func (s *Source) findSliders(c *compiler) {
	s.Starts, c.Unknowns = map[string]float64{gamma: s.Gamma}, 1 // which lets a definition use gamma
	maps.Copy(c.values, s.constants)
	for _, name := range Sliders {
		if definition := s.outline.definitions[name]; definition != nil && name != gamma && s.outline.isSlider(name) {
			if s.outline.uses(definition, s.outline.isUnknown) {
				c.At = definition.Pos
				c.Refuse("%s is a slider, so it cannot depend on the variables", name)
			}
			if s.Starts[name] = c.Scalar(c.evaluate(definition)); !(s.Starts[name] >= 0 && s.Starts[name] <= 1e100) {
				c.Refuse("%s is a slider, so it cannot be negative or infinite", name)
			}
		}
	}
}

// IsSlider reports whether a name stands for one in the text's method, and is no part of its problem.
func (s *Source) IsSlider(name string) bool { return s.outline.isSlider(name) }

func (s *Source) compiled() (*Source, error) {
	plain, c, fault := s.compile(0)
	if s.Model, s.hasDoubt = plain, c.HasDoubt; !c.HasDoubt || fault == nil && !c.IsExtended {
		return s.unless(fault)
	}
	s.followsMATLAB = true
	asMATLAB, _, other := s.compile(0)
	if other != nil && other.IsOfShape && (fault == nil || !fault.IsOfShape) {
		s.followsMATLAB = false
		return s.unless(fault)
	}
	s.Model = asMATLAB
	return s.unless(other)
}

func (s *Source) unless(fault *array.Refusal) (*Source, error) {
	if fault != nil {
		return nil, fault.Err
	}
	s.options.ByTerms = s.ByTerms
	return s, nil
}

// compile takes the text's own γ for one of 0.
func (s *Source) compile(gamma float64) (m *Model, c *compiler, fault *array.Refusal) {
	c = s.newCompiler(gamma)
	fault = catch(c, func(c *compiler) { m = c.compile() })
	return m, c, fault
}

func (s *Source) newCompiler(gamma float64) *compiler {
	return &compiler{
		Builder: array.Builder{Seed: s.options.Seed, FollowsMATLAB: s.followsMATLAB}, outline: s.outline,
		options: s.options, text: s.text, values: map[string]*array.Value{},
		model: &Model{Sign: s.outline.sign, Gamma: gamma},
	}
}

// catch returns the refusal with which a compiler's work ends, or nil.
func catch(c *compiler, work func(*compiler)) (fault *array.Refusal) {
	defer func() {
		switch caught := recover(); refusal := caught.(type) {
		case nil:
		case array.Refusal:
			fault = &refusal
		default:
			if caught != linear.ErrTooLarge {
				panic(caught)
			}
			fault = &array.Refusal{Err: syntax.Fault(c.At, "this is too large: its coefficients would have to be "+
				"written out, and there are over %d million", linear.MaxEntries/1_000_000)}
		}
	}()
	work(c)
	return nil
}

// WithGamma returns the model at another γ. That must be split in the same way, so that a run can go on in it.
func (s *Source) WithGamma(gamma float64) (*Model, error) {
	const remembered = 3
	if !s.UsesGamma || gamma == s.Gamma {
		return s.Model, nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if i := slices.IndexFunc(s.recent, func(m *Model) bool { return m.Gamma == gamma }); i >= 0 {
		return s.recent[i], nil
	}
	m, _, fault := s.compile(gamma)
	isAlike := func(a, b *program.Slice) bool { return a.Rows == b.Rows && a.Kind == b.Kind && a.Groups == b.Groups }
	switch {
	case fault != nil:
		return nil, fmt.Errorf("with gamma = %g: %w", gamma, fault.Err)
	case m.Unknowns != s.Unknowns || !slices.EqualFunc(m.Slices, s.Slices, isAlike):
		return nil, errors.New("at that gamma the problem is split in another way, so set gamma in the text instead")
	}
	s.recent = append(s.recent[max(len(s.recent)+1-remembered, 0):], m)
	return m, nil
}
