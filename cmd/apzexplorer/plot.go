package main

import (
	"github.com/spf13/cobra"

	"apzexplorer/plotview"
)

func plotCommand() *cobra.Command {
	var style plotview.Style
	var axes plotview.Axes
	view := "all"
	command := withOutput(&cobra.Command{
		Use: "plot DESIGN -o FILE.png|.svg|.pdf", Short: "Draw the z-plane and the frequency plots",
		Args: takes("DESIGN"),
		RunE: action(func(c console, args []string) error {
			d, err := c.design(args[0])
			if err != nil {
				return err
			}
			scene := plotview.NewScene(d)
			plane := &plotview.Plane{Scene: scene, Axes: axes}
			frequency := &plotview.Frequency{Scene: scene, Axes: axes}
			plane.Fit()
			var figure plotview.Figure = plotview.Sheet{Plane: plane, Frequency: frequency}
			width, height := 1280.0, 640.0
			switch view {
			case "plane":
				figure, width = plane, height
			case "frequency":
				figure, width = frequency, 860
			case "time":
				figure, width = &plotview.Time{Design: d, Axes: axes}, 860
			}
			picture, err := plotview.File(c.output(), figure, style, width, height)
			if err != nil {
				return misuse{err}
			}
			return c.write(picture)
		}),
	})
	command.Flag("output").Usage = "the picture's `FILE`: .png, .svg or .pdf"
	require(command, "output")
	choiceFlag(command, &view, "view", "the `VIEW` to draw", "all", "plane", "frequency", "time")
	flags := command.Flags()
	flags.BoolVar(&style.Dark, "dark", false, "light lines on a dark ground")
	flags.BoolVar(&axes.Linear, "linear", false, "a linear frequency axis")
	flags.BoolVar(&axes.Normalised, "normalised", false, "frequency in π radians a sample")
	flags.BoolVar(&axes.Radians, "radians", false, "phase in radians")
	flags.BoolVar(&axes.Wrapped, "wrapped", false, "phase within ±180°")
	flags.BoolVar(&axes.Samples, "samples", false, "delay in samples")
	flags.BoolVar(&axes.PhaseDelay, "phase-delay", false, "draw the phase delay too")
	return command
}
