package datafile

// CanBeTarget reports whether the column holds numbers, or two different words.
func (c *Column) CanBeTarget() bool { return c.Type == Numbers || len(c.Labels) == 2 }
