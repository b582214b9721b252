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
		j.note("These coefficients stand still: the sweep and its feedback are left out.")
	}
	if slices.ContainsFunc(j.options.paths(), func(path model.Path) bool { return d.ReferenceOf(path) != nil }) {
		j.note("This is only the correction. It does not include the filter or loudspeaker that it corrects.")
	}
}

func (j *job) notePaths(d model.Design) {
	exported := j.options.paths()
	if j.options.Both {
		j.note("Path a is on the first channel (left), and path b on the second (right).")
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
			j.note("Use this only on the channel of path %s. The channel of path %s needs no filter.",
				exported[0], other)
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
		j.leaveToUser("The design's output is a difference, which inverts path b. " +
			"The export does not: invert it by hand.")
		fallthrough
	case loudspeakers:
		if percentA != 50 {
			j.leaveToUser("The design mixes %.3g%% of path a with %.3g%% of path b. "+
				"The export does not: set those levels by hand.", percentA, 100-percentA)
		}
	case !j.options.Both && j.options.Path == model.PathA && len(d.Heard()) == len(j.whole):
		j.note("This is the filter alone, without the dry sound that you hear mixed with it.")
	default:
		j.note("What you hear is the %s of %.3g%% of path a and %.3g%% of path b. The export does not mix them.",
			d.Output, percentA, 100-percentA)
	}
}
