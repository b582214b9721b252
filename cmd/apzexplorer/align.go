package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"apzexplorer/internal/present/report"
	"apzexplorer/model"
	"apzexplorer/model/parse"
	"apzexplorer/model/solve"
)

func alignCommand() *cobra.Command {
	var opts parse.Options
	var lowHz, highHz float64
	aligner := solve.Aligner{MaxDelaySeconds: solve.DefaultMaxDelaySeconds}
	const summary = "Find the polarity, delay and all-passes with which two loudspeakers add up"
	command := &cobra.Command{
		Use: "align A B", Short: summary, Args: takes("A", "B"),
		Long:    summary + ".\n" + report.SameClock + "\n\nA and B are each a REFERENCE.\n" + referenceHelp,
		Example: "  apzexplorer design align sub.frd main.frd --band 40:160 --order 2 -o aligned.apz.json",
		RunE: action(func(c console, args []string) error {
			d, err := c.twoReferences(args, opts)
			if err != nil {
				return err
			}
			if !c.Flag("band").Changed {
				lowHz, highHz, err = solve.SharedBand(d.Reference, d.ReferenceB, d.SampleRate)
				if err != nil {
					return err
				}
			}
			d.Reference.LowHz, d.Reference.HighHz = lowHz, highHz
			d.ReferenceB.LowHz, d.ReferenceB.HighHz = lowHz, highHz
			ctx, progress, done := c.long("Aligning")
			aligner.Progress = progress
			result, err := aligner.Solve(ctx, d)
			done()
			if err != nil {
				return err
			}
			c.notify(report.SameClock)
			c.notify(append(report.Sparse(d.Reference, highHz), report.Sparse(d.ReferenceB, highHz)...)...)
			c.notify(fmt.Sprintf("Sum loss from %g to %g Hz:", lowHz, highHz))
			c.notify(fmt.Sprintf("  %-20s %s", "As measured", report.Loss(result.Measured)))
			for order, step := range result.ByOrder {
				c.notify(fmt.Sprintf("  %-20s %s", report.Step(order), report.Loss(step.Loss)))
			}
			best := result.ByOrder[aligner.Order]
			c.notify(report.Mistimed(best))
			c.notify(report.Instructions(best.Design)...)
			return c.writeDesign(best.Design)
		}),
	}
	bandFlag(command, &lowHz, &highHz, " (default: where the two are of like level)")
	command.Flags().IntVar(&aligner.Order, "order", 2,
		"the most `N` that the all-passes' orders add up to, from 0 to 16")
	numberFlag(command, &aligner.MaxDelaySeconds, "max-delay", "the longest delay's `TIME` (default 20ms)", readTime)
	readingFlags(command, &opts)
	return command
}

func (c console) twoReferences(args []string, opts parse.Options) (model.Design, error) {
	if args[0] == "-" && args[1] == "-" {
		return model.Design{}, misuse{errors.New("only one of A and B can be standard input")}
	}
	a, err := c.reference(args[0], opts)
	if err != nil {
		return model.Design{}, err
	}
	d := model.New(cmp.Or(opts.RateHz, a.SampleRate))
	d.Reference = a
	d.ReferenceB, err = c.reference(args[1], opts)
	return d, err
}
