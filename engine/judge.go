package engine

import "sync"

// The judge tells an oscillation from slow or damped convergence. It looks at
// the later half of the iterations since the settings last changed, and prefers
// no verdict to a wrong one.
const (
	maxQuarter = 1000 // a stretch has four quarters, each of at most this many iterations

	minForTrend   = 100 // iterations before a run may be called shrinking
	minForVerdict = 200 // and before it may be called oscillating or stalled

	// An irregular oscillation has lulls, and a converging run has bursts, so
	// several stretches, each half a quarter earlier than the last, take a vote.
	voters, majority = 5, 3
)

// A sample is what the judge keeps of one iteration.
type sample struct {
	Measures
	flipped bool // the pattern changed
}

type judge struct {
	samples ring[sample]
	ordered []sample // scratch for verdict
	longest float64  // the longest step so far, which sets the scale of rounding noise
}

// spareJudges recycles judges, or a sweep of short runs would spend most of its time allocating them.
var spareJudges = sync.Pool{New: func() any { return &judge{samples: newRing[sample](8 * maxQuarter)} }}

func newJudge() *judge {
	j := spareJudges.Get().(*judge)
	j.restart()
	j.longest = 0
	return j
}

func (j *judge) add(m *Measures, flipped bool) {
	*j.samples.next() = sample{*m, flipped}
	j.longest = max(j.longest, m.Step)
}

func (j *judge) clone() *judge { return &judge{samples: j.samples.clone(), longest: j.longest} }

// restart forgets the iterations taken under earlier settings.
func (j *judge) restart() { j.samples.clear() }

func (j *judge) verdict() Verdict {
	samples := j.samples.values
	if j.samples.oldest != 0 {
		j.ordered = j.samples.appendTo(j.ordered[:0])
		samples = j.ordered
	}
	if len(samples) < minForTrend {
		return Verdict{}
	}
	quarter := len(samples) / 8
	noise := max(1e-9, 1e-13*j.longest)
	voter := func(i int) stretch {
		end := len(samples) - i*quarter/2
		return newStretch(samples[end-4*quarter:end], noise)
	}

	latest := voter(0)
	v := Verdict{Window: len(latest.samples), Seen: latest.seen}
	switch mature := len(samples) >= minForVerdict; {
	case mature && oscillates(latest, voter):
		v.Status, v.Period = Oscillating, latest.period()
	case mature && latest.stalled():
		v.Status = Stalled
	default:
		v.Shrinking, v.Growing = latest.shrinking(), latest.runsAway() && latest.late > 2*latest.early
	}
	return v
}

func oscillates(latest stretch, voter func(int) stretch) bool {
	votes := 0
	switch latest.evidence() {
	case ruledOut:
		return false
	case sustained:
		votes++
	}
	for i := 1; i < voters && votes < majority; i++ {
		if voter(i).evidence() == sustained {
			votes++
		}
	}
	return votes >= majority
}
