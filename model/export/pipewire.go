package export

import (
	"math"
	"slices"
	"strings"

	"apzexplorer/model"
)

// pipeWireMaxQ is the top of the range that bq_allpass declares for its Q control.
const pipeWireMaxQ = 10

func writePipeWire(j *job) error {
	j.head("#", subtractsFeedback)
	j.printf(`context.modules = [
  { name = libpipewire-module-filter-chain
    args = {
      node.description = "All-pass"
      media.name = "All-pass"
      filter.graph = {
        nodes = [
`)
	all, raw := stages(j.cascade), false
	for i, s := range all {
		j.printf("          { type = builtin name = stage%d ", i+1)
		if freqHz, q, ok := s.tuned(j.rateHz); ok && s.order == 2 && q <= pipeWireMaxQ {
			j.printf("label = bq_allpass control = { \"Freq\" = %s \"Q\" = %s } }\n", pointed(plain(freqHz)),
				pointed(plain(q)))
			continue
		}
		raw = true
		j.printf("label = bq_raw\n            config = { coefficients = [\n")
		pipeWireRates(j, s)
		j.printf("            ] } }\n")
	}
	j.printf("        ]\n        links = [\n")
	for i := 1; i < len(all); i++ {
		j.printf("          { output = \"stage%d:Out\" input = \"stage%d:In\" }\n", i, i+1)
	}
	j.printf(`        ]
      }
      audio.channels = 2
      audio.position = [ FL FR ]
      capture.props = { node.name = "effect_input.allpass" media.class = Audio/Sink }
      playback.props = { node.name = "effect_output.allpass" node.passive = true }
    }
  }
]
`)
	if raw {
		j.note("The bq_raw filters need PipeWire 0.3.69 or later.")
	}
	return nil
}

// pipeWireRates writes the stage for each common rate, since bq_raw picks the nearest without retuning.
func pipeWireRates(j *job, s stage) {
	rates := []float64{44100, 48000, 88200, 96000, 176400, 192000, j.rateHz}
	slices.Sort(rates)
	for _, rateHz := range slices.Compact(rates) {
		at := s
		if s.order > 0 {
			retuned, err := model.New(j.rateHz, s.section).Retuned(rateHz)
			if err != nil {
				continue // the centre is past that rate's Nyquist
			}
			at = newStage(retuned.Sections[0])
		}
		j.printf("              { rate=%s, %s }\n", plain(math.Round(rateHz)),
			strings.Join(named("b0 b1 b2 a0 a1 a2", "=", at.row(), plain), ", "))
	}
}
