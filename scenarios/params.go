package scenarios

import (
	"fmt"

	"admmlab/engine"
)

// This file declares the settings that several scenarios share.

const (
	keySeed      = "seed"
	keyNoise     = "noise"
	keyGenerator = "generator"
	keyK         = "k"
	keyPlanted   = "planted"
)

var seedParam = engine.Param{
	Key: keySeed, Name: "seed", Hint: "The same seed always gives the same problem.",
	Default: 1, Integer: true, Valid: engine.Range{Max: 1<<53 - 1},
}

// seedFrom is for a scenario whose first problem is not typical of the rest.
func seedFrom(seed float64) engine.Param {
	p := seedParam
	p.Default = seed
	return p
}

func sizeParam(key, name string, value, most float64) engine.Param {
	return engine.Param{
		Key: key, Name: name, Hint: "The number of " + name + ".",
		Default: value, Integer: true, Valid: engine.Range{Min: 1, Max: most},
	}
}

func noiseParam(value float64, hint string) engine.Param {
	return engine.Param{Key: keyNoise, Name: "noise", Hint: hint, Default: value, Valid: engine.Range{Max: 1e6}}
}

// idleWhile returns a parameter that says it has no effect while another has a given value.
func idleWhile(p engine.Param, key, value string) engine.Param {
	p.Idle = engine.IdleWhile(key, value)
	return p
}

// atMost returns a check that one generator setting does not exceed another.
func atMost(key, limitKey, what string) func(engine.Settings) error {
	return func(problem engine.Settings) error {
		if value, limit := problem.Int(key), problem.Int(limitKey); value > limit {
			return fmt.Errorf("%s = %d %s do not fit in %s = %d", key, value, what, limitKey, limit)
		}
		return nil
	}
}
