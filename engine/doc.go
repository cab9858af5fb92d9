// Package engine runs iterative solvers and says how they are doing.
//
// A [Method] declares its parameters and builds a [Solver], which only steps.
// Everything else belongs to the one driver, [Run]: stopping, changes of
// settings, [History] and the [Verdict]. [Live] puts a Run on a goroutine
// with play, pause and a speed, for a window to watch.
//
// The methods themselves are in the packages below this one.
package engine
