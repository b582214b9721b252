package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"apzexplorer/audio"
)

func peakCommand() *cobra.Command {
	search := audio.PeakSearch{MaxDelaySeconds: 0.01}
	command := &cobra.Command{
		Use: "peak SOUND", Short: "Find the all-pass that lowers a sound's peak the most", Args: takes("SOUND"),
		Example: "  apzexplorer design peak voice.wav -o voice.apz.json",
		RunE: action(func(c console, args []string) error {
			ctx, progress, done := c.long("Searching")
			search.Progress = progress
			result, err := search.Solve(ctx, args[0])
			done()
			if err != nil {
				return err
			}
			c.notify(result.String())
			if order := result.Design.Heard().Order(); order > 0 && order < search.Order {
				c.notify(fmt.Sprintf("Order %d was enough: the orders up to %d did no better.", order, search.Order))
			}
			return c.writeDesign(result.Design)
		}),
	}
	command.Flags().IntVar(&search.Order, "order", 8, "the order `N`, from 1 to 16")
	numberFlag(command, &search.MaxDelaySeconds, "max-delay",
		"the longest group delay's `TIME` (default 10ms)", readTime)
	return command
}
