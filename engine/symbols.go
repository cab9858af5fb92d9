package engine

// A Symbol defines a letter of a method's formulas.
type Symbol struct {
	Letter, Meaning string
	Role            Role
}

// A Role is the part that a vector plays in a method. Each has one colour, in the formulas and in the plots.
type Role int

// The roles.
const (
	NoRole Role = iota
	IterateRole
	CopyRole // the other side of a split
	CentreRole
	MultiplierRole
)

// CommonSymbols mean the same in every method whose formulas have them, unless it defines them itself.
var CommonSymbols = []Symbol{
	{"x", "the unknowns", IterateRole},
	{"λ", "the multiplier", MultiplierRole},
	{"z", "the centre", CentreRole},
	{"L", "the Lagrangian", NoRole},
}
