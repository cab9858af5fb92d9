// Package experiment is all that the author of a scenario needs. It knows no catalogue and no file format.
//
// [Define] makes a [Scenario] from its settings, a [Builder] and its solvers. The builder turns named [Data]
// into a problem, with a [Description] of it in three parts: a [View] to draw, the [Wording] of its verdicts,
// and the [Analysis] that checks an answer. Preparing a scenario gives an [Instance], which starts runs, assesses
// them, and puts their verdicts into a [Report].
package experiment
