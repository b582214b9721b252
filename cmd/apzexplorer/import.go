package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"apzexplorer/internal/read/intake"
	"apzexplorer/model"
	"apzexplorer/model/parse"
)

func importCommand() *cobra.Command {
	var opts parse.Options
	var asReference bool
	var help strings.Builder
	help.WriteString(
		"Turn coefficients into a design. Text pasted from NumPy or MATLAB is read too.\n\nFormats, " +
			"told apart by content:")
	for _, f := range parse.Formats() {
		fmt.Fprintf(&help, "\n  %-12s %s", f.Name, f.Title)
	}
	command := &cobra.Command{
		Use: "import FILE", Short: "Turn coefficients into a design", Long: help.String(), Args: takes("FILE"),
		RunE: action(func(c console, args []string) error {
			if asReference {
				ref, err := c.reference(args[0], opts)
				if err != nil {
					return err
				}
				d := model.New(ref.SampleRate)
				d.Reference = ref
				return c.writeDesign(d)
			}
			data, err := c.read(args[0], parse.MaxMeasurementBytes)
			if err != nil {
				return err
			}
			if (intake.File{Data: data}).IsSound() {
				return in(args[0],
					errors.New("this is not a text file; if it is an impulse response, give --reference"))
			}
			d, notes, err := parse.AllPass(data, opts)
			c.notify(notes...)
			if errors.As(err, new(*parse.NotAllPassError)) || errors.Is(err, parse.ErrMeasurement) {
				err = fmt.Errorf(
					"%w; use it as a reference filter, with --reference or with apzexplorer design equalize", err)
			}
			if err != nil {
				return in(args[0], err)
			}
			return c.writeDesign(d)
		}),
	}
	readingFlags(command, &opts)
	command.Flags().BoolVar(&asReference, "reference", false,
		"take any filter, measurement, impulse response or prototype as the reference of an empty design")
	return withOutput(command)
}
