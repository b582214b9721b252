package main

import (
	"github.com/spf13/cobra"

	"apzexplorer/internal/read/measured"
	"apzexplorer/internal/text/note"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
)

func fitCommand() *cobra.Command {
	var opts measured.Options
	rateHz := float64(defaultRateHz)
	fitter := solve.Fitter{MaxRadius: solve.DefaultMaxRadius}
	command := &cobra.Command{
		Use: "fit CURVE --order N", Short: "Make a group delay that follows a curve, up to a constant",
		Long: "Make a group delay that follows a curve, up to a constant.\n\nCURVE has rows of hertz and " +
			"milliseconds,\nunless a header or the cells give other units. What response writes will do.",
		Example: "  apzexplorer design fit curve.csv --order 8 -o fitted.apz.json", Args: takes("CURVE"),
		RunE: action(func(c console, args []string) error {
			data, err := c.load(args[0])
			if err != nil {
				return err
			}
			curve, err := measured.ReadCurve(data, opts, rateHz)
			if err != nil {
				return in(args[0], err)
			}
			c.notify(note.Lines(curve.Notes)...)
			if curve.RateHz != 0 && !c.Flags().Changed("rate") {
				rateHz = curve.RateHz
			}
			ctx, progress, done := c.long("Fitting")
			fitter.Progress = progress
			target := solve.Curve{FreqHz: curve.FreqHz, DelaySeconds: curve.DelaySeconds}
			result, err := fitter.Solve(ctx, target, rateHz)
			done()
			if err != nil {
				return err
			}
			c.notify(result.String())
			return c.writeDesign(result.Design)
		}),
	}
	bandFlag(command, &fitter.LowHz, &fitter.HighHz, " (default: all of the curve)")
	command.Flags().IntVar(&fitter.Order, "order", 0,
		"the highest order `N`, up to 2048; a lower one is used if it fits as well")
	numberFlag(command, &fitter.MaxRadius, "max-radius", "the largest pole radius `R` (default 0.9999)", parse.Number)
	command.Flags().StringVar(&opts.Columns, "columns", "",
		"what the `COLUMNS` hold, as in khz,-,s: hz or khz; ms, s, us or samples; - for one to skip")
	rateFlag(command, &rateHz, rateUsage)
	require(command, "order")
	return command
}
