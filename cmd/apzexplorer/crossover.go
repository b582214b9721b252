package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"apzexplorer/internal/present/report"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
)

func crossoverCommand() *cobra.Command {
	rateHz := float64(defaultRateHz)
	command := &cobra.Command{
		Use: "crossover PROTOTYPE", Short: "A low-pass and a high-pass as the sum and difference of two all-passes",
		Long: "A low-pass and a high-pass as the sum and difference of two all-passes.\n\n" +
			"PROTOTYPE is butter:ORDER,HZ, cheby1:ORDER,RIPPLE_DB,HZ or ellip:ORDER,RIPPLE_DB,STOP_DB,HZ, " +
			"of odd order.\n" +
			"For lr:ORDER,HZ, path A is the all-pass that a Linkwitz-Riley crossover adds up to.",
		Args: takes("PROTOTYPE"),
		RunE: action(func(c console, args []string) error {
			p, found, err := prototypeIn(args[0])
			if !found {
				return misuse{fmt.Errorf("%q is not a prototype; write one such as butter:5,2k", args[0])}
			}
			if err != nil {
				return err
			}
			d, err := p.Crossover(rateHz)
			if err != nil {
				return err
			}
			c.notify(report.Crossover(p))
			return c.writeDesign(d)
		}),
	}
	rateFlag(command, &rateHz, rateUsage)
	return command
}

func readDecibels(typed string) (float64, error) {
	return parse.Number(strings.TrimSuffix(strings.ToLower(typed), "db"))
}

func halfBandCommand() *cobra.Command {
	var attenuationDB, transitionHz float64
	command := closedForm("halfband --attenuation DB --transition HZ", "A half-band crossover of the least order",
		func(c console, rateHz float64) (model.Design, error) {
			d, reachedDB, err := solve.HalfBand(attenuationDB, transitionHz, rateHz)
			if err == nil {
				c.notify(report.HalfBand(d, transitionHz, reachedDB))
			}
			return d, err
		})
	numberFlag(command, &attenuationDB, "attenuation", "the least attenuation in the stop band, in `DB`", readDecibels)
	numberFlag(command, &transitionHz, "transition", "the width in `HZ` between the two bands", parse.Frequency)
	require(command, "attenuation", "transition")
	return command
}
