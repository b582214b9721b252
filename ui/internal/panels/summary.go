package panels

import (
	"strings"

	"apzexplorer/internal/present/report"
	"apzexplorer/internal/text/note"
	"apzexplorer/ui/internal/parts"
)

// newSummary says what the design does and what is doubtful about it, whenever there is something to say.
func newSummary(env *Env) Panel {
	k, e := env.Kit, env.Editor
	var summariser report.Summariser
	labels := map[note.Kind]*parts.Label{
		note.Notice: k.Paragraph("", parts.Plain), note.Warning: k.Paragraph("", parts.Warning),
	}
	box := k.Panel(parts.Column(labels[note.Notice], labels[note.Warning]))
	return Panel{Object: box, Update: func() {
		notes := summariser.Summary(e.Design())
		for kind, tone := range map[note.Kind]parts.Tone{note.Notice: parts.Plain, note.Warning: parts.Warning} {
			var lines []string
			for _, n := range notes {
				if n.Kind == kind {
					lines = append(lines, n.String())
				}
			}
			labels[kind].Set(strings.Join(lines, "\n"), tone)
			if !e.InGesture() { // the plots must not move under a drag
				k.Show(labels[kind], len(lines) > 0)
			}
		}
		if !e.InGesture() {
			k.Show(box, len(notes) > 0)
		}
	}}
}
