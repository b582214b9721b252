package export

import (
	"slices"

	"apzexplorer/model"
)

// noteOmissions says, before any other note, how the export differs from the design's output.
func (j *job) noteOmissions(d model.Design) {
	j.notePaths(d)
	j.noteMixing(d)
	if d.Sweep.On {
		j.note("The sweep and its feedback are left out: these are the sections at rest.")
	}
	if slices.ContainsFunc(j.options.paths(), func(path model.Path) bool { return d.ReferenceOf(path) != nil }) {
		j.note("This is the all-pass alone. The reference that it corrects is not included.")
	}
}

func (j *job) notePaths(d model.Design) {
	exported := j.options.paths()
	if j.options.Both {
		j.note("Path a is the first channel, the left, and path b is the second.")
	}
	for _, other := range d.Paths() {
		switch {
		case slices.Contains(exported, other):
			if other != model.PathA && d.Output == model.OutputA {
				j.note("Path %s is exported, although the design's output plays only path a.", other)
			}
		case len(d.Cascade(other)) > 0:
			j.note("This is path %s alone: the sections of path %s are left out.", exported[0], other)
		case d.Output == model.OutputSplit || d.ReferenceOf(other) != nil:
			j.note("This is for the channel of path %s only. That of path %s needs no filter.", exported[0], other)
		}
	}
}

// noteMixing covers a sum or difference. Two loudspeakers add up in the air, so an even sum of them needs no note.
func (j *job) noteMixing(d model.Design) {
	if d.Output != model.OutputSum && d.Output != model.OutputDifference {
		return
	}
	percentA := 100 * d.Mix
	switch loudspeakers := len(d.References()) > 1; {
	case loudspeakers && d.Output == model.OutputDifference:
		j.note("Warning: the output is a difference, which inverts path b. That inversion is left out.")
		fallthrough
	case loudspeakers:
		if percentA != 50 {
			j.note("Warning: the output mixes %.3g%% of path a with %.3g%% of path b. Those levels are left out.",
				percentA, 100-percentA)
		}
	case !j.options.Both && j.options.Path == model.PathA && len(d.Cascade(model.PathB)) == 0:
		j.note("This is the filter alone, without the dry sound that the output %q mixes with it.", d.Output)
	default:
		j.note("The output %q mixes %.3g%% of path a with %.3g%% of path b. That mixing is left out.", d.Output,
			percentA, 100-percentA)
	}
}
