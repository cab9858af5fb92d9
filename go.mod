module admmlab

go 1.26.8

require (
	github.com/agnivade/levenshtein v1.2.1
	gonum.org/v1/gonum v0.17.0
)
