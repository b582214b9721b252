package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"apzexplorer/assets"
	"apzexplorer/model"
	"apzexplorer/model/parse"
)

func newCommand() *cobra.Command {
	var rateHz float64
	var preset string
	// A section is made once all the flags are read, since --rate may come last.
	var makers []func(d model.Design) ([]model.Section, error)
	command := &cobra.Command{
		Use: "new", Short: "Write a design from sections or a preset", Args: takes(),
		Long:    "Write a design from sections or a preset. Section flags repeat, and keep their order.",
		Example: "  apzexplorer new --pair 0.9@3k --biquad 1k,0.707 --real -0.3 -o my.apz.json",
		RunE: action(func(c console, _ []string) error {
			d, err := startingDesign(preset, cmp.Or(rateHz, defaultRateHz))
			for i := 0; err == nil && i < len(makers); i++ {
				var sections []model.Section
				sections, err = makers[i](d)
				d.Sections = append(d.Sections, sections...)
			}
			if err != nil {
				return err
			}
			if s := d.Heard().Stability(); s != model.Stable && d.Validate() == nil {
				c.notify(fmt.Sprintf("The design is %s.", s))
			}
			return c.writeDesign(d)
		}),
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Func("real", "a real pole at `P`", func(typed string) error {
		pole, err := parse.Number(typed)
		makers = append(makers, func(model.Design) ([]model.Section, error) {
			return []model.Section{model.NewSection(model.Real, complex(pole, 0))}, nil
		})
		return err
	})
	for i, kind := range []model.Kind{model.Pair, model.Complex} {
		flags.Func(kind.String(), []string{"a pole and its conjugate", "a lone complex pole"}[i]+
			", as radius and angle: `R@HZ`", func(typed string) error {
			radius, hz, err := twoValues(typed, "@", "R@HZ, such as 0.9@1k", parse.Number, parse.Frequency)
			makers = append(makers, func(d model.Design) ([]model.Section, error) {
				if radius < 0 || math.Abs(hz) > d.SampleRate/2 {
					return nil,
						fmt.Errorf("--%s %s: the radius must be 0 or more, and the angle within half the sample "+
							"rate, %.10g Hz", kind, typed, d.SampleRate/2)
				}
				return []model.Section{model.NewSection(kind, cmplx.Rect(radius, d.Omega(hz)))}, nil
			})
			return err
		})
	}
	flags.Func("first-order", "a real section that is at -90° at `HZ`", func(typed string) error {
		hz, err := parse.Frequency(typed)
		makers = append(makers, func(d model.Design) ([]model.Section, error) {
			s, err := model.FirstOrder(hz, d.SampleRate)
			return []model.Section{s}, err
		})
		return err
	})
	flags.Func("biquad", "a second-order section that is at -180° at HZ: `HZ,Q`", func(typed string) error {
		hz, q, err := twoValues(typed, ",", "HZ,Q, such as 1k,0.707", parse.Frequency, parse.Number)
		makers = append(makers, func(d model.Design) ([]model.Section, error) {
			return model.Biquad(hz, q, d.SampleRate)
		})
		return err
	})
	flags.Func("delay", "a delay, in samples or as a time such as 5ms, with any feedback: `SAMPLES[,FEEDBACK]`",
		func(typed string) error {
			length, written, hasFeedback := strings.Cut(typed, ",")
			feedback := 0.0
			_, err := readLength(length, defaultRateHz)
			if err == nil && hasFeedback {
				feedback, err = readFeedback(written)
			}
			makers = append(makers, func(d model.Design) ([]model.Section, error) {
				samples, err := readLength(length, d.SampleRate)
				return []model.Section{model.NewDelay(samples, feedback)}, err
			})
			return err
		})
	var names []string
	for _, p := range assets.Presets() {
		names = append(names, p.Name)
	}
	choiceFlag(command, &preset, "preset", "start from the preset `NAME`", names...)
	rateFlag(command, &rateHz, rateUsage)
	return withOutput(command)
}

// readLength reads whole samples, or a time, which goes to the nearest sample.
func readLength(typed string, rateHz float64) (int, error) {
	if strings.HasSuffix(typed, "s") {
		seconds, err := readTime(typed)
		return int(max(-1, min(math.Round(seconds*rateHz), math.MaxInt32))), err
	}
	samples, err := strconv.Atoi(typed)
	if err != nil {
		return 0, fmt.Errorf("%q is neither whole samples nor a time such as 5ms; for a fraction, see design thiran",
			typed)
	}
	return samples, nil
}

// readFeedback refuses the 000 of 1,000, which is no feedback of 0.
func readFeedback(typed string) (float64, error) {
	if len(typed) == 3 && strings.Trim(typed, "0123456789") == "" {
		return 0, errors.New("the comma comes before the feedback; write a thousand as 1000")
	}
	return parse.Number(typed)
}

func startingDesign(preset string, rateHz float64) (model.Design, error) {
	if preset == "" {
		return model.New(rateHz), nil
	}
	data, err := assets.PresetFile(preset)
	if err != nil {
		return model.Design{}, err
	}
	d, err := model.Decode(data)
	if err != nil {
		return d, err
	}
	return d.Retuned(rateHz)
}
