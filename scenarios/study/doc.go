// Package study learns about a problem from many runs: races, stability maps,
// automatic tuning, and where on the sliders a theorem holds. Every result but a
// time is the same on any number of cores.
package study
